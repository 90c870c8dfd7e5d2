select * from (select a from t)
