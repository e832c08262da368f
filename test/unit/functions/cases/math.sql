SELECT round(x), round(x, 2), round(x, -1), bround(x), bround(x, 2), floor(x), ceil(x), rint(x), sign(x), abs(x), round(x, 20)
FROM VALUES (0.5D), (1.5D), (-2.5D), (0.285D), (1.005D), (2.675D), (0.125D), (-0.001D), (0.49999999999999994D), (45D), (123456789012.345D),
  (1e300), (double('nan')), (double('-inf')), (NULL) t(x);
SELECT round(x, 1), round(x, 2), bround(x, 1), floor(x), ceil(x, 1) FROM VALUES (0.25F), (0.35F), (1.15F), (2.675F), (-8.345F), (NULL) t(x);
SELECT round(d), round(d, 1), round(d, 5), round(d, -2), bround(d, 2), floor(d), ceil(d), floor(d, 1), ceiling(d, -1), abs(d), sign(d)
FROM VALUES (999.995), (-0.050), (2.345), (150.000), (-149.999), (0.000), (NULL) t(d);
SELECT round(i, 1), round(i, -1), bround(i, -1), round(i, -12), floor(i), ceil(i, -2), floor(i, 0), abs(i)
FROM VALUES (15), (25), (-35), (0), (NULL) t(i);
SELECT round('2.55', 1), round(1.25, NULL), floor('-1.5'), round(NULL), floor(2.567D, 2), ceil(7BD), round(123L, '-1');
SELECT round(1.5, n) FROM VALUES (1) t(n);

SELECT sqrt(x), cbrt(x), exp(x), expm1(x), ln(x), log(x), log10(x), log2(x), log1p(x), log(3, x), log(x, 8), pow(x, 2), pow(x, 0.5), power(2, x)
FROM VALUES (0D), (-1D), (0.25D), (8D), (1000D), (-27D), (double('inf')), (double('nan')), (NULL) t(x);
SELECT asin(x), acos(x), atan(x), atan2(x, -1), sinh(x), cosh(2 * x), tanh(x), asinh(x), acosh(x), atanh(x), degrees(x), radians(x), hypot(x, 4)
FROM VALUES (0D), (-0.0D), (0.5D), (-1D), (3D), (double('-inf')), (NULL) t(x);
SELECT round(sin(x), 12), round(cos(x), 12), round(tan(x), 12), round(cot(x), 12), round(sec(x), 12), round(csc(x), 12)
FROM VALUES (0D), (1D), (-2.5D), (double('inf')), (double('nan')), (NULL) t(x);
SELECT pi(), e(), exp(1), ln(e()), pow(10, 15), pow(1, double('nan')), pow(0, -1), sqrt('16'), log(1, 1), signum(-3L);
SELECT sqrt(true);
SELECT factorial(n) FROM VALUES (-1), (0), (5), (20), (21), (NULL) t(n);

SELECT bin(i), hex(i) FROM VALUES (0), (13), (-2), (NULL) t(i);
SELECT hex(s), unhex(s), hex(unhex(s)), hex(1.9) FROM VALUES ('aB'), ('abc'), (''), ('é') t(s);
SELECT conv(s, 16, 10), conv(s, 16, -10), conv(s, 10, 2), conv(s, 36, 16), conv(s, 1, 10), conv(s, -10, 16)
FROM VALUES ('ff'), (' 12 '), ('-12'), ('1z9'), ('z'), (''), ('0'), ('-0'), ('ffffffffffffffff'), ('-ffffffffffffffff'), ('123456789012345678901234') t(s);
SELECT width_bucket(x, 0, 10, 4), width_bucket(x, 10, 0, 4), width_bucket(x, 1, 1, 4), width_bucket(x, 0, 1, 0)
FROM VALUES (-1D), (0D), (2.5D), (9.99D), (10D), (double('inf')), (double('nan')), (NULL) t(x);
SELECT width_bucket(interval 14 month, interval 0 year, interval 5 year, 5), width_bucket(interval 3 hour, interval 0 day, interval 1 day, 24);

SELECT rand(7), randn(7), rand(-1L), rand(NULL) FROM range(0, 3, 1, 1);
SELECT min(r) >= 0, max(r) < 1, count(DISTINCT r) > 990, abs(avg(n)) < 0.5 FROM (SELECT rand() r, randn() n FROM range(1000));
