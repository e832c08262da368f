SELECT p, get_json_object('{"s":"é\\n","n":1.50,"big":123456789012345678901,"z":null,"o":{"a b":[1e2,true,null]},"l":[{"x":"a","y":[1,2]},{"x":"b","y":[3]},{"w":0}],"m":[[1,[2]],[3]],"e":[]}', p)
FROM VALUES ('$'), ('$.s'), ('$.n'), ('$.big'), ('$.z'), ('$.o'), ('$.o.a b'), ("$.o['a b'][2]"), ('$.l[1].x'), ('$.l[*].x'), ('$.l[*].w'), ('$.l[*].y'), ('$.l[*].y[*]'), ('$.l[*].y[1]'),
  ('$.l[0].y[*]'), ('$.l.x'), ('$.m[*]'), ('$.m[*][*]'), ('$.m[1][*]'), ('$.m[*][0]'), ('$.e[*]'), ('$.l[9]'), ('$.l[-1]'), ('$.*'), ('$..x'), ('$.S'), ('s'), ('$.'), (''), (NULL) AS t(p);
SELECT j, get_json_object(j, '$.a'), get_json_object(j, '$'), json_array_length(j), json_object_keys(j)
FROM VALUES ('{"a":1,"a":2}'), ('{"a":null,"a":2}'), ("{'a':'x'}"), ('{a:1}'), ('{"a":1} rest'), ('{"a":1,'), ('{"a":1,}'), ('{"a":01}'), ('{"a":"\t"}'), ('{"a":"\\u00e9\\/\\u001f"}'), ('{"a":"\\x"}'),
  (' [1, [2, 3], {}] '), ('[]'), ('{}'), ('"a"'), ('12'), ('null'), (''), (NULL) AS t(j);
SELECT json_array_length(1);
SELECT j, from_json(j, 'a INT, b STRING'), from_json(j, 'array<struct<a:int>>'), from_json(j, 'map<string,int>'), from_json(j, 'array<int>'), from_json(j, 'a INT, _corrupt_record STRING')
FROM VALUES ('{"a":1,"b":"x"}'), ('{"a":1}'), ('{"A":1}'), ('{"a":"1","b":{"c": [1.50]}}'), ('{"a":1.5,"b":2}'), ('{"a":3000000000}'), ('{"a":null}'), ('[{"a":1},null,{"a":"x"}]'), ('[1,null]'), ('[1,"x"]'),
  ('{"a":1'), ('[]'), ('{}'), ('7'), ('null'), (' '), (''), (NULL) AS t(j);
SELECT v, from_json(concat('{"v":', v, '}'), 'v BOOLEAN'), from_json(concat('{"v":', v, '}'), 'v TINYINT'), from_json(concat('{"v":', v, '}'), 'v BIGINT'), from_json(concat('{"v":', v, '}'), 'v FLOAT'),
  from_json(concat('{"v":', v, '}'), 'v DOUBLE'), from_json(concat('{"v":', v, '}'), 'v DECIMAL(6,2)'), from_json(concat('{"v":', v, '}'), 'v STRING'), from_json(concat('{"v":', v, '}'), 'v BINARY')
FROM VALUES ('true'), ('200'), ('-0'), ('9007199254740993'), ('1.005'), ('1e2'), ('"1,234.5"'), ('"NaN"'), ('NaN'), ('-Infinity'), ('"QUI="'), ('"QUI"'), ('""'), ('[]') AS t(v);
SELECT v, from_json(concat('{"d":', v, ',"t":', v, ',"n":', v, '}'), 'd DATE, t TIMESTAMP, n TIMESTAMP_NTZ')
FROM VALUES ('"2024-03-01"'), ('"2024-03-01 01:02:03.5"'), ('"2024-03-01T01:02:03+05:30"'), ('"2024-03-01T01:02:03Z"'), ('"soon"'), ('86400') AS t(v);
SELECT from_json('{"o":{"x":"no","y":1},"l":[1,"no"],"m":{"k":[{"x":"no"}]},"z":2}', 'o STRUCT<x:INT,y:INT>, l ARRAY<INT>, m MAP<STRING,ARRAY<STRUCT<x:INT>>>, z INT'),
  from_json('{"k":{"x":"no","y":1}}', 'map<string,struct<x:int,y:int>>'), from_json('{"a":[1]}', schema_of_json('{"a":[0]}')).a[0];
SELECT from_json('{a:007 /* c */}', 'a INT', map('allowUnquotedFieldNames', 'true', 'allowNumericLeadingZeros', 'true', 'allowComments', 'true')), from_json("{'a':1}", 'a INT', map('allowSingleQuotes', 'false'));
SELECT from_json('{"d":"01.03.2024","t":"01.03.2024 10"}', 'd DATE, t TIMESTAMP', map('dateFormat', 'dd.MM.yyyy', 'timestampFormat', 'dd.MM.yyyy HH', 'timeZone', 'UTC')),
  from_json('{"d":"x","t":"2024-03-01 10:00:00"}', 'd DATE, t TIMESTAMP', map('dateFormat', 'dd.MM.yyyy', 'timeZone', 'UTC'));
SELECT from_json('{"a":"x"}', 'a INT', map('mode', 'FAILFAST'));
SELECT from_json('{}', 'a NOTHING');
SELECT from_json('1', 'INT');
SELECT from_json('{}', 'map<int,int>');
SELECT to_json(named_struct('s', s, 'l', array(s), 'm', map('k', s))), to_json(struct(s), map('ignoreNullFields', 'false')) FROM VALUES ('é"\\\n\u001f/😀'), (''), (NULL) AS t(s);
SELECT to_json(struct(1Y, 9007199254740993L, 1.50, 0.00000001, 11.33F, 1e7D, double('NaN'), true, x'00ff', DATE '2024-03-01', TIMESTAMP '2024-03-01 01:02:03.456789', TIMESTAMP_NTZ '2024-03-01 01:02:03', INTERVAL 2 DAY)),
  to_json(map(1.5, array())), to_json(map(DATE '1970-01-03', map())), to_json(map(struct(1, 2), 1)), to_json(CAST(NULL AS ARRAY<INT>)),
  to_json(named_struct('a', array(struct(1), struct(2)), 'b', map(), 'c', array()), map('pretty', 'true'));
SELECT to_json(struct(DATE '2024-03-01', TIMESTAMP '2024-03-01 01:02:03'), map('dateFormat', 'd MMM yy', 'timestampFormat', 'HH:mm XXX')), to_json(array(TIMESTAMP '2024-03-01 01:02:03'), map('timeZone', 'UTC'));
SELECT to_json(1);
SELECT schema_of_json('{"z":1,"a b":[1,2.5],"n":null,"e":{},"l":[{"x":1},{"x":"s","y":[]}],"big":123456789012345678901,"t":true}'), schema_of_json('[1,true]'), schema_of_json('{}'), schema_of_json('[{}]'), schema_of_json(''),
  schema_of_json('[1.25,100]', map('prefersDecimal', 'true')), schema_of_json('{"a":1}', map('primitivesAsString', 'true'));
SELECT schema_of_json('{');
SELECT schema_of_json(j) FROM VALUES ('1') AS t(j);
SELECT j, json_tuple(j, 'a', 'b', 'c') FROM VALUES ('{"a":"x","b":[1.50, {}],"c":null}'), ('{"a":1,"a":2}'), ('{"a":1,'), ('[1]'), (NULL) AS t(j);
select from_json('{"a":"20240102"}', 'a timestamp');
select json_tuple('{"1":2}', 1);
