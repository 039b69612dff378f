package io.github.flinkdbscan.formats.parquet;

import io.github.flinkdbscan.formats.row.Numeral;
import io.github.flinkdbscan.formats.row.Utf8;
import io.github.flinkdbscan.formats.value.EpochUnit;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Turns a column's stored values into what its logical type means. */
final class Leaf extends PrimitiveConverter {
    private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
    private static final int LONGEST_DECIMAL = 64;

    private final PrimitiveType type;
    private final @Nullable LogicalTypeAnnotation logical;
    private final Consumer<Object> out;

    Leaf(PrimitiveType type, Consumer<Object> out) {
        this.type = type;
        this.out = out;
        logical = type.getLogicalTypeAnnotation();
    }

    @Override
    public void addBinary(Binary value) {
        if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
            ByteBuffer time = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            long nanos = time.getLong();
            out.accept(Instant.EPOCH
                    .plus(Duration.ofDays(time.getInt() - JULIAN_DAY_OF_EPOCH))
                    .plusNanos(nanos));
        } else if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
                && value.length() <= LONGEST_DECIMAL) {
            out.accept(new BigDecimal(new BigInteger(value.getBytes()), scaleOf(decimal)));
        } else if (logical instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
            out.accept(ofHalf(value.get2BytesLittleEndian()));
        } else if (logical instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
            out.accept(type.stringifier().stringify(value));
        } else {
            // Older writers leave their strings unmarked.
            byte[] bytes = value.getBytes();
            boolean text = logical instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
                    || (!PointEncodings.isGeometry(bytes) && Utf8.isValid(bytes));
            out.accept(text ? new String(bytes, StandardCharsets.UTF_8) : bytes);
        }
    }

    @Override
    public void addBoolean(boolean value) {
        out.accept(value);
    }

    @Override
    public void addDouble(double value) {
        out.accept(value);
    }

    @Override
    public void addFloat(float value) {
        out.accept(value);
    }

    @Override
    public void addInt(int value) {
        addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
    }

    @Override
    public void addLong(long value) {
        if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
            EpochUnit unit = EpochUnit.valueOf(time.getUnit().name());
            out.accept(time.isAdjustedToUTC() ? unit.toInstant(value) : unit.toLocal(value));
        } else if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            out.accept(EpochUnit.valueOf(time.getUnit().name()).toTimeOfDay(value));
        } else if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            out.accept(LocalDate.ofEpochDay(value).toString());
        } else if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            out.accept(BigDecimal.valueOf(value, scaleOf(decimal)));
        } else {
            out.accept(value < 0 && isUnsigned() ? new Numeral(Long.toUnsignedString(value)) : (Object) value);
        }
    }

    /** IEEE's 16 bits: a sign, five of exponent and ten of fraction. */
    private static float ofHalf(short bits) {
        int exponent = (bits >> 10) & 0x1F;
        int fraction = bits & 0x3FF;
        float size = exponent == 0x1F
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : exponent == 0
                        ? Math.scalb((float) fraction, -24)
                        : Math.scalb((float) (0x400 + fraction), exponent - 25);
        return bits < 0 ? -size : size;
    }

    private static int scaleOf(LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
        return Math.min(decimal.getScale(), 3 * LONGEST_DECIMAL);
    }

    private boolean isUnsigned() {
        return logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole && !whole.isSigned();
    }
}
