select a from t union select -b from u where b in (select c from v)
