package io.github.flinkdbscan.operator.internal.block;

import java.util.Objects;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The type of a connection that carries both single records and {@link Block}s. Earlier releases sent only the former, and
 * their unaligned checkpoints hold some in flight.
 *
 * @param <S> the single records
 * @param <B> the records in blocks
 */
public final class Parcels<S, B> extends TypeInformation<Object> {
    private static final long serialVersionUID = 1L;

    private final TypeInformation<S> singles;
    private final TypeInformation<B> packed;

    public Parcels(TypeInformation<S> singles, TypeInformation<B> packed) {
        this.singles = singles;
        this.packed = packed;
    }

    public static <T> Parcels<T, T> of(TypeInformation<T> records) {
        return new Parcels<>(records, records);
    }

    public TypeInformation<S> singles() {
        return singles;
    }

    public TypeInformation<B> packed() {
        return packed;
    }

    /** Null if the parcel is a single record. */
    @SuppressWarnings("unchecked")
    public @Nullable Block<B> asBlock(Object parcel) {
        return parcel instanceof Block<?> block ? (Block<B>) block : null;
    }

    /** Takes a parcel that is no block. */
    @SuppressWarnings("unchecked")
    public S asSingle(Object parcel) {
        return (S) parcel;
    }

    @Override
    public TypeSerializer<Object> createSerializer(SerializerConfig config) {
        return new ParcelSerializer<>(this, singles.createSerializer(config), packed.createSerializer(config));
    }

    /** What Flink 1.20 asks for instead. Later Flinks have no such method to override. */
    public TypeSerializer<Object> createSerializer(ExecutionConfig config) {
        return createSerializer(config.getSerializerConfig());
    }

    @Override
    public Class<Object> getTypeClass() {
        return Object.class;
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof Parcels;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Parcels<?, ?> that && singles.equals(that.singles) && packed.equals(that.packed);
    }

    @Override
    public int hashCode() {
        return Objects.hash(singles, packed);
    }

    @Override
    public String toString() {
        return singles + " or blocks of " + packed;
    }
}
