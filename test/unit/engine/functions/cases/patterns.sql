SELECT s, p, s LIKE p, s ILIKE p, s NOT LIKE p
FROM VALUES ('abc'), ('ÉA😀'), ('a%c'), ('a\\c'), ('a\nc'), (''), (NULL) AS a(s),
  VALUES ('a_c'), ('%'), (''), ('___'), ('é%'), ('a\\%c'), ('a\\\\c'), ('%a%_%c%'), ('a.c'), (NULL) AS b(p);
SELECT s, s LIKE 'a%', s LIKE '%c', s LIKE '%b%', s LIKE 'a_c', s LIKE 'a\\%c', s LIKE 'a!%c' ESCAPE '!', s LIKE 'a\\c' ESCAPE '!', s LIKE '%a%_%c%', s ILIKE 'éa_', s LIKE '', s LIKE NULL,
  s LIKE ANY ('x%', '%c'), s LIKE ALL ('a%', NULL)
FROM VALUES ('abc'), ('ÉA😀'), ('a%c'), ('a\\c'), ('a\nc'), (''), (NULL) AS t(s);
SELECT 123 LIKE '1_3', like('a', 'A'), ilike('a', 'A');
SELECT 'a' LIKE 'a\\';
SELECT 'a' LIKE '\\a';
SELECT s, p, s RLIKE p, regexp_extract_all(s, p, 0), regexp_replace(s, p, '<$0>'), split(s, p), split(s, p, 2), regexp_instr(s, p), regexp_count(s, p), regexp_substr(s, p)
FROM VALUES ('Ab1 éa-22_b\r\naab\n'), ('baaac'), (''), (NULL) AS a(s),
  VALUES ('a*'), ('a+?'), ('a++a'), ('(?>a|aa)c'), ('\\b'), ('\\B.'), ('^.'), ('.$'), ('(?m)^.'), ('(?m)$'), ('(?md)$'), ('\\Z'), ('\\z'), ('\\G\\w'), ('\\R'), ('(?s).{3}'), ('(?i)AB'), ('(?i)É'), ('(?iu)É'),
    ('(?i:a)b'), ('(a)\\1'), ('(?<x>\\d)\\k<x>'), ('(?<=a)a'), ('(?<!a)b'), ('a(?=b)'), ('a(?!a)'), ('[^\\w\\s]'), ('[a-z&&[^a]]'), ('[]a]'), ('[a-]'), ('\\p{L}+'), ('\\P{Alpha}'), ('\\p{IsLatin}{2}'),
    ('(?U)\\w+'), ('\\Q-2\\E+'), ('(?x) a b # c'), ('\\x41|\\u00e9|\\0142'), ('(a|)+'), ('(a*)*c'), ('a{2,}'), ('|a'), ('\\h'), ('\\p{Punct}'), (''), (NULL) AS b(p);
SELECT s, s RLIKE '^[A-Z]\\w+$', s RLIKE '\\bé', s RLIKE '(?i)B\\d', s RLIKE 'a.b', s RLIKE '', regexp_extract(s, '([a-z])(\\d)?', 2), regexp_extract(s, '(\\w+)$'), regexp_extract(s, 'x*', 0),
  regexp_extract_all(s, '([a-z])(\\d)?', 2), regexp_extract_all(s, '\\b(\\w)'), regexp_count(s, '\\d'), regexp_substr(s, '\\d+'), regexp_substr(s, 'x*'),
  regexp_replace(s, '(\\w)(\\d)', '$2\\\\$1\\$$10'), regexp_replace(s, '(?<l>[a-z])', '$' || '{l}.'), regexp_replace(s, '^.|.$', '_'), regexp_replace(s, '\\s+', ''), regexp_replace(s, '^.', '_', 3),
  split(s, '[ ,]'), split(s, '\\d', 0), split(s, '^a'), split(s, '.'), split(s, '\\s*,\\s*', 2), split(s, '')
FROM VALUES ('Ab1'), ('Ab1\n'), ('a\rb'), ('xé b22 , 😀c3'), (',a,'), (''), (NULL) AS t(s);
SELECT g, regexp_extract('ab', '(a)(x)?', g), regexp_extract_all('abab', '(a)(x)?', g) FROM VALUES (0), (1), (2), (NULL) AS t(g);
SELECT regexp_extract('abcdefghijk', '(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)', 11), regexp_replace('abcdefghijk', '(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)', '$11$12'), regexp_extract('a', 'x', 4), regexp_replace('a', 'x', '$');
SELECT regexp_extract('a', 'a');
SELECT regexp_extract('a', '(a)', -1);
SELECT regexp_replace('a', 'a', '$');
SELECT regexp_replace('a', 'a', '$1');
SELECT regexp_replace('a', 'a', '\\');
SELECT regexp_replace('a', 'a', 'b', 0);
SELECT 'a' RLIKE '(a';
SELECT 'a' RLIKE 'a)';
SELECT 'a' RLIKE '[a';
SELECT 'a' RLIKE '*a';
SELECT 'a' RLIKE 'a{';
SELECT 'a' RLIKE '[z-a]';
SELECT 'a' RLIKE '\\y';
SELECT split('a|b', p) FROM VALUES ('+') AS t(p);
SELECT s, str_to_map(s), str_to_map(s, '[;,]'), str_to_map(s, ';', '=') FROM VALUES ('a:1,b:2:3,c'), ('a=1;b='), (''), (NULL) AS t(s);
SELECT str_to_map('a:1,a:2');
