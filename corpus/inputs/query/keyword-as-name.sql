select from from t
