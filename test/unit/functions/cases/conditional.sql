SELECT CASE WHEN i > 1 THEN i WHEN i = 1 THEN 0.5 END, CASE i WHEN 1 THEN 'one' ELSE i END, if(i = 1, 1F, 2L), if(NULL, i, NULL),
  CASE WHEN i = 1 THEN date'2024-01-01' ELSE timestamp'2024-01-01 05:00:00' END, if(i = 1, array(1), array(2.5))
FROM VALUES (1), (2), (NULL) t(i);
SELECT CASE WHEN i = 0 THEN 0 ELSE 2147483647 + i END FROM VALUES (0), (-1) t(i);
SELECT CASE WHEN 1 THEN 2 END;
SELECT if(true, 1, false);
SELECT coalesce(a, b, 0), coalesce(a), coalesce(NULL, NULL), nvl(a, 'none'), ifnull(b, 1D), nvl2(a, b, -1), coalesce(a, date'2024-01-01', 'x')
FROM VALUES (1, 2.25), (NULL, 3.50), (NULL, NULL) t(a, b);
SELECT coalesce(1, date'2024-01-01');
SELECT nullif(a, b), nullif(a, 2.0), nullif(s, 1), nullif(s, ''), nullif(NULL, a)
FROM VALUES (1, 1L, '1'), (2, NULL, ''), (NULL, 3L, 'x') t(a, b, s);
SELECT isnan(x), nanvl(x, 0), nanvl(float(x), 1F), nanvl(x, NULL), isnan(string(x)) FROM VALUES (1.5D), (double('nan')), (NULL) t(x);
SELECT greatest(a, b, 2.5), least(a, b), greatest(x, 1), least(x, 1), greatest(s, 'b'), least(NULL, NULL)
FROM VALUES (1, 7L, double('nan'), 'C'), (NULL, -1L, double('-inf'), 'c'), (NULL, NULL, NULL, NULL) t(a, b, x, s);
SELECT greatest(a, b), least(a, b) FROM VALUES (array(1, NULL), array(1, 0)), (NULL, array(2)), (NULL, NULL) t(a, b);
SELECT greatest(date'2024-01-02', timestamp'2024-01-01 12:00:00'), least(true, false), greatest(interval 1 day, interval 25 hour);
SELECT greatest(1, '2');
