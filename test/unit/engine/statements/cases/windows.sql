select k, n, row_number() over (order by k, n), rank() over (order by n), dense_rank() over (order by n desc), percent_rank() over (partition by k order by n), cume_dist() over (order by n nulls last) from (select distinct k, n from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d));
select id, ntile(3) over (order by id), lag(id) over (order by id), lead(id, 2, -1) over (order by id), lag(id, -1) over (order by id), lag(id, 0) over (order by id) from range(7);
select id, v, lag(v) ignore nulls over w, lead(v, 2) ignore nulls over w, first(v, true) over w, last_value(v) ignore nulls over w, nth_value(v, 2) over w, nth_value(v, 2) ignore nulls over w from (select id, nullif(id % 3, 0) as v from range(8)) window w as (order by id);
select k, n, sum(n) over (order by k), count(*) over (), avg(d) over (partition by k), max(s) over (partition by k order by n range between unbounded preceding and unbounded following) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select id, sum(id) over (order by id rows between 1 preceding and 1 following), collect_list(id) over (order by id desc rows 2 preceding), min(id) over (order by id rows between 2 following and 3 following) from range(5);
select n, count(*) over (order by n range between 3 preceding and 2 following), count(*) over (order by d desc range between 1.5 preceding and current row) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select d, count(*) over (order by d range between 1 preceding and current row), count(*) over (order by timestamp(d) range between interval 30 days preceding and current row), count(*) over (order by d range between current row and interval 1 month following) from values (date '2024-01-31'), (date '2024-02-01'), (date '2024-02-29'), (date '2024-03-02') as b(d);
select k, sum(n), rank() over (order by sum(n) desc), sum(sum(n)) over () from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k;
select k, stddev(n) over (partition by k), median(n) over (partition by k), count_if(n > 6) over (partition by k) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select row_number() over () from range(2);
select id from range(2) where rank() over (order by id) = 1;
select sum(id) over nowhere from range(2);
select sum(id) over (order by id rows between 2 preceding and 3 preceding) from range(3);
select sum(id) over (order by id range between 3 following and 2 following) from range(3);
select * from (select id, monotonically_increasing_id() as n from range(9) where id % 2 = 0) where id > 2 order by id desc;

-- The last row wins a tie, and sorting changes no value
select v, max_by(v, k) over (order by v) a, min_by(v, k) over (order by v desc rows between 1 preceding and 1 following) b from values ('a', 1), ('b', 1), ('c', 1) t(v, k);
select v, max_by(v, k) over (partition by k) a from values ('a', 1), ('b', 1), ('c', 1) t(v, k);
select string(x) s, row_number() over (partition by x order by y) a, string(y) t, rank() over (order by y) b from values (-0.0d, -0.0f), (1d, 1f) t(x, y);
select collect_list(string(x)) a from (select x from values (1d), (-0.0d) t(x) order by x);

-- A frame counts in a window without an order too
select x, first(x, true) over (rows between unbounded preceding and current row) a, last(x, true) over (rows unbounded preceding) b, first(x) over (rows between 1 following and 1 following) c from values (null), (1), (null), (2) t(x);
select id, first_value(id) over (order by 1 rows 1 preceding) a from range(4);
