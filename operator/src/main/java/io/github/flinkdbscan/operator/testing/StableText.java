package io.github.flinkdbscan.operator.testing;

import io.github.flinkdbscan.operator.WindowReport;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value's {@code toString()}, with what would differ from run to run put right: an array or an object that has no such method
 * shows its contents, and a {@link WindowReport} leaves out its time and device. Any other text stays as it is, so files that
 * were saved from {@code toString()} alone still match.
 */
final class StableText {
    private static final ClassValue<Boolean> SHOWS_ONLY_ITS_HASH = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return type.getMethod("toString").getDeclaringClass() == Object.class;
            } catch (NoSuchMethodException e) {
                throw new AssertionError(e);
            }
        }
    };

    /** The values that are being described, so that a cycle ends. */
    private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());

    private StableText() {}

    /** On one line. */
    static String of(Object value) {
        return new StableText().text(value).replace("\r", "\\r").replace("\n", "\\n");
    }

    private String text(@Nullable Object value) {
        String plain = String.valueOf(value);
        if (value == null || (!plain.contains("@") && !plain.contains("WindowReport["))) {
            return plain;
        }
        if (!open.add(value)) {
            return "...";
        }
        String text = value instanceof WindowReport
                ? plain.substring(0, plain.lastIndexOf(", clusteringMillis=")) + "]"
                : SHOWS_ONLY_ITS_HASH.get(value.getClass()) ? contents(value) : withPartsMended(plain, value);
        open.remove(value);
        return text;
    }

    private String contents(Object value) {
        if (value.getClass().isArray()) {
            return partsOf(value).values().stream().map(this::text).collect(Collectors.joining(", ", "[", "]"));
        }
        return partsOf(value).entrySet().stream()
                .map(field -> field.getKey() + "=" + text(field.getValue()))
                .collect(Collectors.joining(", ", value.getClass().getSimpleName() + "[", "]"));
    }

    /** The longest first, since one hash may be the start of another. */
    private String withPartsMended(String plain, Object value) {
        List<@Nullable Object> parts = new ArrayList<>(partsOf(value).values());
        parts.sort(Comparator.comparingInt(part -> -String.valueOf(part).length()));
        String text = plain;
        for (Object part : parts) {
            text = text.replace(String.valueOf(part), text(part));
        }
        return text;
    }

    /** The elements by their indexes, or the fields by their names. Java's own classes show none but their elements. */
    private static Map<String, @Nullable Object> partsOf(Object value) {
        Map<String, @Nullable Object> parts = new LinkedHashMap<>();
        Consumer<@Nullable Object> element = part -> parts.put(String.valueOf(parts.size()), part);
        if (value.getClass().isArray()) {
            IntStream.range(0, Array.getLength(value)).forEach(index -> element.accept(Array.get(value, index)));
        } else if (value instanceof Collection<?> collection) {
            collection.forEach(element);
        } else if (value instanceof Map<?, ?> map) {
            map.keySet().forEach(element);
            map.values().forEach(element);
        } else if (value instanceof Optional<?> optional) {
            optional.ifPresent(element);
        } else {
            fieldsOf(value.getClass()).forEach(field -> parts.put(field.getName(), valueOf(field, value)));
        }
        return parts;
    }

    private static Stream<Field> fieldsOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredFields()))
                .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                .filter(field -> !field.isSynthetic() && field.trySetAccessible())
                .sorted(Comparator.comparing(Field::getName));
    }

    private static @Nullable Object valueOf(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " can't be read", e);
        }
    }
}
