SELECT array(), array(NULL), array(1, 2.5), array(1, 'a'), array(array(1), array(2L), NULL), map(), map(1, 'a', 2L, NULL), struct(1, 'a' AS b), named_struct('x', NULL, 'y', array(1)), (1, 2);
SELECT struct(n, n + 1, s.f), array(n, NULL), map(n, s), arrays_zip(l, array(n)) FROM VALUES (1, named_struct('f', 2), array(3, 4)) AS t(n, s, l);
SELECT array(1, true);
SELECT map(1);
SELECT map(1, 2, 1, 3);
SELECT map(NULL, 1);
SELECT map(map(1, 2), 3);
SELECT named_struct(1, 2);
SELECT l, i, l[i], get(l, i), element_at(l, nullif(i, 0)), try_element_at(l, nullif(i, 0)), l[0], l[-1], element_at(l, -1), slice(l, nullif(i, 0), 2), array_insert(l, nullif(i, 0), 9), array_repeat(l, i)
FROM VALUES (array(1, NULL, 3)), (array()), (NULL) AS a(l), VALUES (-5), (-4), (-3), (-1), (0), (1), (3), (4), (6), (NULL) AS b(i);
SELECT element_at(array(1), 0);
SELECT slice(array(1), 0, 1);
SELECT slice(array(1), 1, -1);
SELECT array_insert(array(1), 0, 1);
SELECT array(1)['0'];
SELECT m, k, m[k], element_at(m, k), map_contains_key(m, k), size(m), map_keys(m), map_values(m), map_entries(m), map_concat(m, map('z', 0L)), map_from_entries(map_entries(m)), map_from_arrays(map_keys(m), map_values(m))
FROM VALUES (map('b', 1, 'a', NULL)), (map()), (NULL) AS a(m), VALUES ('a'), ('b'), ('B'), (NULL) AS b(k);
SELECT map(1, 'a')['1'], map(1, 'a')[1L], element_at(map(1, 'a'), 1L), map(array(1), 2)[array(1)], map(struct(1, NULL), 2)[struct(1, NULL)], map_contains_key(map(1, 2), 1.0), map_concat(),
  map_from_entries(array((1, 2), NULL)), size(NULL), cardinality(array(1)), array_size(NULL), array(1, 2)[1L], array(1)[NULL], named_struct('a', 1)['a'];
SELECT map_concat(map(1, 2), map(1, 3));
SELECT map_from_arrays(array(1), array(1, 2));
SELECT map_from_entries(array((1, 2), (1, 3)));
SELECT l, v, array_contains(l, v), array_position(l, v), array_remove(l, v), array_append(l, v), array_prepend(l, v), array_join(l, CAST(v AS STRING)), array_join(l, '', CAST(v AS STRING))
FROM VALUES (array(2, 1, 2)), (array(NULL, 2)), (array()), (NULL) AS a(l), VALUES (1), (2), (NULL) AS b(v);
SELECT array_contains(array(1), 1.0), array_contains(array(array(1, NULL)), array(1, NULL)), array_contains(array(double('NaN')), double('NaN')), array_position(array(struct(1, 'a')), struct(1, 'a')),
  array_append(array(), 1), array_append(array(1), 2L), array_remove(array(array(1), NULL), array(1)), array_contains(array(1), CAST(NULL AS INT)), array_append(CAST(NULL AS ARRAY<STRING>), 'a');
SELECT array_contains(array(1), '1');
SELECT array_contains(array(1), NULL);
SELECT a, b, concat(a, b), array_union(a, b), array_except(a, b), array_intersect(a, b), arrays_overlap(a, b), arrays_zip(a, b), flatten(array(a, b)), zip_with(a, b, (x, y) -> coalesce(x, 0) * 10 + y)
FROM VALUES (array(3, NULL, 1, 3, NULL)), (array(1, 2)), (array()), (NULL) AS x(a), VALUES (array(NULL, 3)), (array(2, 2, 1)), (array()), (NULL) AS y(b);
SELECT array_union(array(1), array('a'));
SELECT l, size(l), array_size(l), sort_array(l), sort_array(l, false), array_sort(l), array_max(l), array_min(l), array_distinct(l), array_compact(l), reverse(l), sort_array(shuffle(l))
FROM VALUES (array('b', NULL, 'é', 'B', 'b', '😀', '\uffff')), (array(NULL)), (array()), (NULL) AS t(l);
SELECT l, sort_array(l), sort_array(l, false), array_sort(l), array_max(l), array_min(l), array_distinct(l)
FROM VALUES (array(array(1, 2), array(1, NULL), NULL, array(), array(1), array(1, NULL))) AS t(l);
SELECT sort_array(l), array_max(l), array_min(l), array_distinct(l), array_except(l, array(l[0])) FROM VALUES (array((1, 'b'), (1, NULL), (NULL, 'a'), NULL, (1, 'b'))) AS t(l);
SELECT sort_array(l), array_max(l), array_min(l), array_distinct(l) FROM VALUES (array(1D, double('NaN'), double('Infinity'), double('NaN'), -2D)) AS t(l);
SELECT sort_array(array(map(1, 2)));
SELECT l, array_sort(l, (a, b) -> length(b) - length(a)), array_sort(l, (a, b) -> CASE WHEN a < b THEN -1 ELSE 1 END) FROM VALUES (array('bb', 'c', 'aa', 'a', 'ddd', 'c')), (array()), (NULL) AS t(l);
SELECT array_sort(array(1, NULL), (a, b) -> a - b);
SELECT n, l, transform(l, x -> x + n), transform(l, (x, i) -> struct(x, i)), transform(l, 0), filter(l, x -> x > n), filter(l, (x, i) -> i % 2 = 0), exists(l, x -> x > n), forall(l, x -> x > n),
  aggregate(l, n, (s, x) -> s + coalesce(x, n)), reduce(l, '', (s, x) -> concat_ws('-', s, x), s -> upper(coalesce(s, 'none'))), transform(l, x -> filter(l, y -> y < x + n)),
  aggregate(l, (0 AS total, 0L AS items), (s, x) -> (s.total + x, s.items + 1), s -> s.total / s.items), transform(l, x -> aggregate(l, x, (s, y) -> s * y + n))
FROM VALUES (1), (2), (NULL) AS a(n), VALUES (array(2, 3, 5)), (array(2, NULL)), (array()), (NULL) AS b(l);
SELECT aggregate(array(1.5), 0, (s, x) -> s + x);
SELECT filter(array(1), x -> x);
SELECT transform(1, x -> x);
SELECT zip_with(array(1), array(1), x -> x);
SELECT m, map_filter(m, (k, v) -> v > 1), transform_keys(m, (k, v) -> concat(k, n)), transform_values(m, (k, v) -> array(v, n)), map_zip_with(m, map('c', 1.5, 'a', 2.5), (k, x, y) -> concat_ws('/', k, x, y))
FROM VALUES (map('b', 2, 'a', NULL, 'd', 1), 7), (map(), 7), (NULL, 7) AS t(m, n);
SELECT transform_keys(map(1, 1, 2, 2), (k, v) -> 0);
SELECT a, b, sequence(a, b), sequence(a, b, (b - a) * 2), sequence(CAST(a AS TINYINT), CAST(b AS TINYINT)), sequence(a, b * 3L, b - a) FROM VALUES (1, 4), (2, -1), (0, 0), (NULL, 1), (1, NULL) AS t(a, b);
SELECT sequence(1, 5, -1);
SELECT sequence(1, 5, 0);
SELECT sequence(1.5, 3);
SELECT sequence(DATE '2024-01-31', DATE '2024-05-01', INTERVAL 1 MONTH), sequence(DATE '2024-03-01', DATE '2024-02-27'), sequence(DATE '2024-01-01', DATE '2024-01-20', INTERVAL 1 WEEK),
  sequence(TIMESTAMP '1969-12-31 23:00:00', TIMESTAMP '1970-01-01 00:30:00', INTERVAL 45 MINUTE), sequence(DATE '2024-01-01', TIMESTAMP '2024-01-02 01:00:00'),
  sequence(DATE '2024-03-31', DATE '2023-12-01', make_interval(0, -1, 0, -1)), sequence(9223372036854775806L, 9223372036854775807L);
SELECT sequence(DATE '2024-01-01', DATE '2024-01-02', INTERVAL 1 HOUR);
-- DuckDB can lose the type of a constant null.
SELECT array_distinct(CAST(NULL AS ARRAY<INT>)), sort_array(CAST(NULL AS ARRAY<ARRAY<INT>>)), aggregate(CAST(NULL AS ARRAY<INT>), 0, (a, x) -> a+x), array_except(CAST(NULL AS ARRAY<INT>), array(1));
SELECT array_union(array(1), CAST(NULL AS ARRAY<INT>)), map_concat(CAST(NULL AS MAP<INT, INT>), map(1, 2)), map_zip_with(CAST(NULL AS MAP<INT, INT>), map(1, 2), (k, a, b) -> a), map_from_entries(CAST(NULL AS ARRAY<STRUCT<A:INT, B:INT>>));
SELECT flatten(CAST(NULL AS ARRAY<ARRAY<INT>>)), slice(CAST(NULL AS ARRAY<INT>), 1, 1), array_join(NULL, ', '), concat_ws(NULL, array('a'));
SELECT array_intersect(array(1), CAST(NULL AS ARRAY<INT>)), zip_with(CAST(NULL AS ARRAY<INT>), array(1), (a, b) -> a), arrays_zip(NULL, array(1)), map_entries(CAST(NULL AS MAP<INT, INT>));
SELECT map_filter(CAST(NULL AS MAP<INT, INT>), (k, v) -> true), array_sort(CAST(NULL AS ARRAY<INT>), (a, b) -> 1), sequence(1, CAST(NULL AS INT)), array_insert(array(1), NULL, 1);
SELECT shuffle(CAST(NULL AS ARRAY<INT>)), exists(array(1), x -> NULL), transform_keys(CAST(NULL AS MAP<INT, INT>), (k, v) -> k), map_from_arrays(CAST(NULL AS ARRAY<INT>), array(1));
SELECT overlay('a', NULL, 1), array_repeat(1, NULL);
-- DuckDB takes no subquery inside a lambda.
SELECT array_remove(array(id), (SELECT max(id) FROM range(3))), array_except(array(id), (SELECT array(1L))), concat_ws((SELECT '-'), array(id, id)), transform(array('(SELECT '), x -> x || '(SELECT ') FROM range(3);
