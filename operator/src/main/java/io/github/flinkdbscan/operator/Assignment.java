package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.Role;
import org.jspecify.annotations.Nullable;

/**
 * One of your records, with its cluster.
 *
 * @param record the record as it came in, or as {@link Dbscan.Builder#trim} left it
 * @param key its key, or null if the stream has none
 * @param windowStart epoch milliseconds, included; {@link Long#MIN_VALUE} for the window of all the input
 * @param windowEnd epoch milliseconds, excluded; {@link Long#MAX_VALUE} for the window of all the input
 * @param cluster from 0 within the key and window, or -1 for noise
 * @param role core, border or noise
 * @param <T> your record type
 */
public record Assignment<T>(T record, @Nullable String key, long windowStart, long windowEnd, int cluster, Role role) {}
