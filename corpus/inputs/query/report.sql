select distinct o.customer, sum(o.price * 1.2) as total, count(*)
from orders as o, (select * from people where name <> 'O''Neil') as p
where o.customer = p.id and not (o.state in ('void', 'lost') or o.paid is not null)
order by total desc, 1
limit 10
