-- Flink SQL tables for the job's JSON output. Put in your own brokers and topics.

CREATE TABLE assignments (
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `id` STRING,
  `time` TIMESTAMP_LTZ(3),
  `lat` DOUBLE,
  `lon` DOUBLE,
  `coordinates` ARRAY<DOUBLE>,
  `weight` BIGINT,
  `within` MAP<STRING, DOUBLE>,
  `attributes` MAP<STRING, STRING>,
  `cluster` INT,
  `role` STRING,
  `track` STRING,
  `track_uid` STRING,
  `source` ROW<`topic` STRING, `partition` INT, `offset` BIGINT, `last_offset` BIGINT, `index` INT>,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'assignments',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE summaries (
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `cluster` INT,
  `size` BIGINT,
  `core_size` BIGINT,
  `distinct_ids` BIGINT,
  `centroid` ROW<`lat` DOUBLE, `lon` DOUBLE>,
  `radius` DOUBLE,
  `bounds` ARRAY<DOUBLE>,
  `hull` STRING,
  `track` STRING,
  `track_uid` STRING,
  `event` STRING,
  `from` ARRAY<STRING>,
  `into` STRING,
  `into_uid` STRING,
  `zone` STRING,
  `members` ARRAY<STRING>,
  `end_of_input` BOOLEAN,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'summaries',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE sensor_summaries (
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `cluster` INT,
  `size` BIGINT,
  `core_size` BIGINT,
  `distinct_ids` BIGINT,
  `centroid` ARRAY<DOUBLE>,
  `radius` DOUBLE,
  `bounds` ARRAY<DOUBLE>,
  `track` STRING,
  `track_uid` STRING,
  `event` STRING,
  `from` ARRAY<STRING>,
  `into` STRING,
  `into_uid` STRING,
  `zone` STRING,
  `members` ARRAY<STRING>,
  `end_of_input` BOOLEAN,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'sensor_summaries',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE alerts (
  `event` STRING,
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `track` STRING,
  `track_uid` STRING,
  `since` TIMESTAMP_LTZ(3),
  `until` TIMESTAMP_LTZ(3),
  `peak_size` BIGINT,
  `size` BIGINT,
  `distinct_ids` BIGINT,
  `centroid` ROW<`lat` DOUBLE, `lon` DOUBLE>,
  `radius` DOUBLE,
  `bounds` ARRAY<DOUBLE>,
  `hull` STRING,
  `zone` STRING,
  `members` ARRAY<STRING>,
  `end_of_input` BOOLEAN,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'alerts',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE sensor_alerts (
  `event` STRING,
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `track` STRING,
  `track_uid` STRING,
  `since` TIMESTAMP_LTZ(3),
  `until` TIMESTAMP_LTZ(3),
  `peak_size` BIGINT,
  `size` BIGINT,
  `distinct_ids` BIGINT,
  `centroid` ARRAY<DOUBLE>,
  `radius` DOUBLE,
  `bounds` ARRAY<DOUBLE>,
  `zone` STRING,
  `members` ARRAY<STRING>,
  `end_of_input` BOOLEAN,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'sensor_alerts',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE totals (
  `key` STRING,
  `window_start` TIMESTAMP_LTZ(3),
  `window_end` TIMESTAMP_LTZ(3),
  `assignments` BIGINT,
  `points` BIGINT,
  `clusters` BIGINT,
  `noise` BIGINT,
  `eps` DOUBLE,
  `min_points` BIGINT,
  `borders` BOOLEAN,
  `latest_per_id` BOOLEAN,
  `within` MAP<STRING, STRING>,
  `scale` ARRAY<DOUBLE>,
  `incomplete` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'totals',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE rejects (
  `reason` STRING,
  `detail` STRING,
  `source` ROW<`topic` STRING, `partition` INT, `offset` BIGINT, `last_offset` BIGINT, `index` INT>,
  `record` STRING,
  `record_base64` STRING,
  `truncated` BOOLEAN
) WITH (
  'connector' = 'kafka',
  'topic' = 'rejects',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);
