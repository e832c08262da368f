-- AND and OR stop at the first operand that decides
select id from range(3) where id <> 0 and element_at(array(1, 2), int(id)) = 1;
select id, id = 0 or element_at(array(1, 2), int(id)) = 1 c from range(3);
select id, id > 0 and element_at(array(1, 2), int(id)) = 1 c from range(3);
select id from range(3) where id < 5 or raise_error('no') is null;
select id, id < 5 or assert_true(id > 5) is null c from range(3);
select s from values ('12'), ('x') t(s) where s rlike '^[0-9]+$' and to_number(s, '99') > 1;
select s from (select * from values ('12'), ('x') t(s) where s rlike '^[0-9]+$') where to_number(s, '99') > 1;
select z from values ('UTC'), ('nowhere') t(z) where length(z) = 3 and hour(from_utc_timestamp(timestamp'2024-01-01 03:00:00', z)) = 3;
select n from values (2), (2000000000) t(n) where abs(n % 1000) = 2 and n * 2 > 1;
select filter(array(0, 1), i -> i > 0 and element_at(array(5), i + int(id)) = 5) from range(1);
select a, b, a and element_at(array(b), if(a = false, 0, 1)) as x, a or element_at(array(b), if(a, 0, 1)) as y from values (true), (false), (null) p(a), values (true), (false), (null) q(b);
select a, b from values (true), (false), (null) p(a), values (true), (false), (null) q(b) where not (a and element_at(array(b), if(a = false, 0, 1)));
select s, case when s rlike '^[0-9]+$' and to_number(s, '99') > 1 then 'big' else 'no' end from values ('12'), ('x'), (null) t(s);
select s from values ('12'), ('x'), ('y') t(s) group by s having not s rlike '^[0-9]+$' or to_number(s, '99') > 50;
select s, n from values ('12'), ('x') t(s) join values (12), (3) u(n) on s rlike '^[0-9]+$' and to_number(s, '99') = n;
select s from values ('12'), ('x') t(s) where exists (select 1 from values ('12'), ('y') u(v) where v rlike '^[0-9]+$' and to_number(v, '99') > 1 and v >= s);

-- So do CASE, coalesce and FILTER
select n, if(n < 10, n * 2, 0) a, coalesce(if(n > 10, 0, null), n * 2) b, case when n < 10 then n * 2 end + case when n < 10 then n * 2 end c from values (2), (2000000000) t(n);
select sum(n * 2) filter (where n < 10) from values (2), (2000000000) t(n);
select max(to_number(s, '99')) filter (where s <> 'x') from values ('12'), ('x') t(s);
select k, if(k is null, null, map(k, 1)) m, nvl2(k, map(k, 2), null) n from values ('a'), (null) t(k);
select if(id > 5, element_at(array(1), 0), 1), case when id > 5 then map(null, 1) end from range(2);
select id, case when id > 0 then transform(array(1), x -> element_at(array(7, 8), int(id))) end from range(3);
select coalesce(k, n * 2), nvl(k, n * 2) + 1 from values (null, 2), (0, 2000000000) t(k, n);

-- Equal or both null is unknown where just one is null
select a, b, a = b or (a is null and b is null) c from values (1, null), (null, null), (1, 1), (1, 2) t(a, b);
select a, b from values (1, null), (null, null), (1, 1), (1, 2) t(a, b) where not ((a is null and b is null) or a = b);
select a, b from values (1), (null) t(a) join values (1), (null) u(b) on a = b or (a is null and b is null);
