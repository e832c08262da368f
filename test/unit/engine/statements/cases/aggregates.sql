select count(*), count(n), count(k, n), count(distinct n), count(distinct k, s), count_if(n > 6), count(null), approx_count_distinct(s) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select sum(n), sum(d), sum(cast(d as float)), sum(tinyint(n)), sum(string(n)), sum(distinct n), sum(null), try_sum(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select avg(n), avg(d), avg(float(d)), mean(distinct d), avg(null), try_avg(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select count(*), sum(n), avg(d), min(s), collect_list(n), collect_set(s), count_if(n > 1), percentile(n, array(0.5)), first(n), stddev(n), bit_or(n), bool_and(n > 1), mode(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) where k > 9;
select try_sum(v) from values (9223372036854775807), (1) as b(v);
select sum(v), avg(v), min(v) from values (interval 1 day), (interval 2 day), (null) as b(v);
select sum(v), avg(v), median(v) from values (interval 1 month), (interval 2 month) as b(v);
select min(array(k, n)), max(array(k, n)), min(struct(n, s)), max(s), min_by(s, n), max_by(d, n), max_by(n, d) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select k, first(s, true), last(n, true), any_value(k), first(k) ignore nulls from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) where n is null or n <> 20 and n <> 10 group by k;
select sort_array(collect_list(n)), sort_array(collect_set(n)), sort_array(array_agg(distinct s)), mode(s) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select bool_and(n > 4), every(n > 5), bool_or(n > 19), any(n > 20), some(null), bit_and(n), bit_or(n), bit_xor(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select stddev(n), stddev_pop(n), variance(d), var_pop(d), skewness(n), kurtosis(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select k, stddev(n), var_pop(n), skewness(n), kurtosis(n), corr(n, d), covar_samp(n, d), regr_slope(n, d), regr_r2(n, d) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k;
select corr(n, d), covar_pop(n, d), covar_samp(n, d), regr_count(n, d), regr_avgx(n, d), regr_avgy(n, d), regr_slope(n, d), regr_intercept(n, d), regr_r2(n, d), regr_sxx(n, d), regr_sxy(n, d), regr_syy(n, d) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select stddev(v), avg(v), sum(v), max(v), min(v) from values (1D), (double('NaN')), (2D) as b(v);
select percentile(n, 0.3), percentile(d, array(0, 0.5, 1)), percentile(n, 0.5, k), median(d), percentile_approx(n, 0.5), approx_percentile(double(d), array(0.1, 0.7), 100) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select percentile_cont(0.25) within group (order by n), percentile_cont(0.25) within group (order by n desc), percentile_disc(0.25) within group (order by n), percentile_disc(0.25) within group (order by n desc) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select k, sum(n) filter (where s = 'a'), count(distinct s) filter (where n > 5), avg(d) filter (where false) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k;
select k + 1, sum(n) * 2 from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k + 1 having max(d) > 1;
select k as g, count(*) as c, c + 1 as more from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by g having c > 1 order by g desc;
select s, k * 2, sum(n) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by all order by all;
select 1 from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) having count(*) > 100;
select 'c', count(*) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) where false group by 1;
select k, s, sum(n), grouping(k), grouping_id() from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by rollup(k, s);
select k, s, count(*), grouping_id(k, s) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k, s with cube having grouping(s) = 0;
select k, s, n, count(*) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k, grouping sets ((s), (s, n), (), ());
select k, sum(k) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by cube(k) order by grouping(k), k;
select count(*) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) where false group by rollup(k);
select * from (select k, s, n from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d)) pivot (sum(n) as total, count(n) as c for s in ('a', 'c' as see, null));
select * from (select k, s, n from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d)) pivot (max(string(n)), count(*) for (k, s) in ((1, 'a'), (3, 'c')));
select * from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) unpivot (v for name in (n, d as dee));
select * from (select k, n, k + 1 as k2, n + 1 as n2 from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d)) unpivot include nulls ((a, b) for name in ((k, n), (k2, n2) as later));
select n from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k;
select sum(sum(n)) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select k from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k order by n;
select grouping(k) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d) group by k;
select percentile(n, 2) from (values (1, 10, 'a', 1.5), (1, 20, 'b', 2.25), (2, 5, 'a', null), (2, null, null, 7.75), (null, 7, 'c', 0.5), (3, 7, 'c', 0.5), (3, 7, 'c', 0.5)) as t(k, n, s, d);
select a + b, b, c, grouping_id(), count(*) from values (1, 2, 3) as t(a, b, c) group by a + b, b, c grouping sets ((b + a), (b));
select k, first(x), last(x), slice(collect_list(x), 70000, 2) from (select id % 2 as k, id as x from range(400000) order by x desc) group by k;
select upper(s) as s, count(*) from values ('a'), ('b') as t(s) group by 1 having s = 'A';
select a + 1 as a from values (1), (2) as t(a) group by a + 1 having a + 1 > 2;
select * from (select * from values (1, 'a', null), (1, 'a', 'z') as t(k, p, v)) pivot (first(v) for p in ('a'));

-- The last row wins a tie
select max_by(v, k) a, min_by(v, k) b from values ('a', 1), ('b', 1), ('c', 1), ('d', null) t(v, k);
select g, max_by(v, k) a, min_by(v, k) b from (select id v, id % 2 g, id % 3 k from range(20) order by id desc) group by g;
select max_by(id, id % 7) a, min_by(id, array(id % 7)) b, max_by(id, id % 7) filter (where id < 100) c from range(300000);

-- Two names for one value are two keys of grouping sets
select a x, a y, count(*) from values (1), (2) t(a) group by cube(x, y);
select a x, a y, grouping_id() g, count(*) from values (1), (2) t(a) group by rollup(1, 2) having y is null order by x, g;
select a + 1 x, a + 1 y, sum(a) from values (1), (2) t(a) group by grouping sets ((x), (y), (x, y));
select a, a x, count(*) from values (1), (2) t(a) group by rollup(a, x);
select a, count(*) from values (1), (2) t(a) group by grouping sets ((a), (1), (t.a));
select s, string(s) z, count(*) from values ('x'), ('y') t(s) group by rollup(s, z);

-- DISTINCT goes by pairs
select corr(distinct y, x) a, regr_slope(distinct y, x) b, regr_intercept(distinct y, x) c, regr_count(distinct y, x) d from values (1, 1), (1, 2), (2, 3), (2, 3), (5, 3), (null, 1) t(y, x);
select regr_sxx(distinct y, x) a, regr_syy(distinct y, x) b, regr_sxy(distinct y, x) c from values (1, 1), (1, 2), (2, 3), (2, 3), (5, 3), (null, 9) t(y, x);

-- A place is rounded as a double is, and a key has one zero
select percentile_approx(id, array(0, 0.07, 0.14, 0.28, 0.29, 0.55, 0.57, 1)) a, percentile_disc(0.07) within group (order by id) b, percentile_disc(0.14) within group (order by id desc) c from range(1, 101);
select string(x) d, string(y) f, count(*) from values (-0.0d, -0.0f), (0.0d, 0.0f), (1d, 1f) t(x, y) group by x, y;
