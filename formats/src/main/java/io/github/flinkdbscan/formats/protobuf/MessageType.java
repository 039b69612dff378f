package io.github.flinkdbscan.formats.protobuf;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Cursor;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Numeral;
import io.github.flinkdbscan.formats.row.Tree;
import io.github.flinkdbscan.formats.value.EpochUnit;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A Protobuf message's type, made ready to write its values to a tree. They come in the schema's order, whatever theirs
 * on the wire, so that records keep one shape. {@code DynamicMessage} would build a whole snapshot first, and slowly.
 */
final class MessageType {
    private static final int VARINT = 0;
    private static final int FIXED64 = 1;
    private static final int DELIMITED = 2;
    private static final int START_GROUP = 3;
    private static final int END_GROUP = 4;
    private static final int FIXED32 = 5;
    private static final int ABSENT = -1;
    private static final int LONGEST_DECIMAL = 64;

    private record Member(
            FieldDescriptor field,
            String name,
            int number,
            int wire,
            FieldDescriptor.Type type,
            boolean repeated,
            @Nullable Object absent,
            @Nullable MessageType message) {}

    private final Member[] members;
    private final int[] numbers;
    private final boolean timestamp;
    private final boolean decimal;

    private MessageType(Descriptor descriptor, Map<Descriptor, MessageType> made) {
        made.put(descriptor, this);
        timestamp = descriptor.getFullName().equals("google.protobuf.Timestamp");
        decimal = descriptor.getFullName().equals("confluent.type.Decimal")
                && descriptor.getFields().stream()
                        .map(FieldDescriptor::getType)
                        .toList()
                        .equals(List.of(
                                FieldDescriptor.Type.BYTES, FieldDescriptor.Type.UINT32, FieldDescriptor.Type.INT32));

        List<FieldDescriptor> fields = descriptor.getFields().stream()
                .filter(field -> field.getType() != FieldDescriptor.Type.GROUP && isAtHand(field))
                .sorted(Comparator.comparingInt(FieldDescriptor::getNumber))
                .toList();
        numbers = fields.stream().mapToInt(FieldDescriptor::getNumber).toArray();
        members = new Member[numbers.length];
        for (int i = 0; i < members.length; i++) {
            FieldDescriptor field = fields.get(i);
            MessageType inner =
                    field.getType() == FieldDescriptor.Type.MESSAGE ? of(field.getMessageType(), made) : null;
            // Proto3 leaves out a value that is its default, such as a latitude of 0.
            Object absent = field.isRepeated() || field.hasPresence() ? null : field.getDefaultValue();
            members[i] = new Member(
                    field,
                    field.getName(),
                    field.getNumber(),
                    field.getLiteType().getWireType(),
                    field.getType(),
                    field.isRepeated(),
                    absent instanceof ByteString
                            ? ""
                            : absent instanceof EnumValueDescriptor value ? value.getName() : absent,
                    inner);
        }
    }

    /** A type that is not at hand looks like a message with no fields, but may be an enum. */
    private static boolean isAtHand(FieldDescriptor field) {
        if (field.isMapField()) {
            return field.getMessageType().getFields().stream().allMatch(MessageType::isAtHand);
        }
        return field.getType() != FieldDescriptor.Type.MESSAGE
                || !field.getMessageType().getFile().getName().endsWith(".placeholder.proto");
    }

    static MessageType of(Descriptor descriptor, Map<Descriptor, MessageType> made) {
        MessageType known = made.get(descriptor);
        return known == null ? new MessageType(descriptor, made) : known;
    }

    /** Writes the message that fills the cursor. */
    void write(Cursor in, @Nullable String key, Tree tree, int depth) throws BadRecord {
        if (depth > Limits.PARSED_DEPTH) {
            throw Limits.tooDeep();
        }
        int end = in.end();
        int[] places = locate(in);
        if (timestamp) {
            long seconds = places[0] == ABSENT ? 0 : varintAt(in, places[0], end);
            tree.value(
                    key,
                    EpochUnit.SECONDS
                            .toInstant(seconds)
                            .plusNanos(places[1] == ABSENT ? 0 : (int) varintAt(in, places[1], end)));
            return;
        }
        if (decimal) {
            tree.value(key, decimalAt(in, places, end));
            return;
        }
        tree.open(key, Nest.OBJECT);
        for (int i = 0; i < members.length; i++) {
            Member member = members[i];
            in.moveTo(places[i] == ABSENT ? end : places[i], end);
            if (member.repeated()) {
                writeAll(in, member, tree, depth);
            } else if (places[i] == ABSENT) {
                tree.value(member.name(), member.absent());
            } else {
                writeSingle(in, places, i, member.name(), tree, depth);
            }
        }
        tree.close();
    }

    /** Writes a member that is not repeated, with the cursor at its place. The parts of a message count as one, as if their bytes were joined. */
    private void writeSingle(Cursor in, int[] places, int index, String key, Tree tree, int depth) throws BadRecord {
        Member member = members[index];
        int firstPart = places[members.length + index];
        if (member.message() == null || firstPart == places[index]) {
            in.varint();
            writeOne(in, member, key, tree, depth);
            return;
        }
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (in.moveTo(firstPart, in.end()); in.at() <= places[index]; ) {
            long tag = in.varint();
            if (tag == ((long) member.number() << 3 | DELIMITED)) {
                joined.writeBytes(in.bytes(in.varint()));
            } else {
                skip(in, tag, 0);
            }
        }
        member.message().write(new Cursor("Protobuf", joined.toByteArray(), 0), key, tree, depth + 1);
    }

    /** Confluent's: a whole number in two's complement, its precision, and its scale. */
    private static BigDecimal decimalAt(Cursor in, int[] places, int end) throws BadRecord {
        int scale = places[2] == ABSENT ? 0 : (int) varintAt(in, places[2], end);
        byte[] digits = places[0] == ABSENT ? new byte[0] : in.bytes(varintAt(in, places[0], end));
        if (digits.length > LONGEST_DECIMAL || Math.abs((long) scale) > LONGEST_DECIMAL) {
            throw in.broken("it has a decimal of more than " + LONGEST_DECIMAL + " bytes or places");
        }
        return new BigDecimal(digits.length == 0 ? BigInteger.ZERO : new BigInteger(digits), scale);
    }

    /** For each member, where its tag is: the first of a repeated one, and the last of any other. After those, where each one's first tag is. */
    private int[] locate(Cursor in) throws BadRecord {
        int[] places = new int[2 * members.length];
        Arrays.fill(places, ABSENT);
        while (in.at() < in.end()) {
            int place = in.at();
            long tag = in.varint();
            int index = Arrays.binarySearch(numbers, (int) (tag >>> 3));
            int wire = (int) tag & 7;
            // An edition can have a message written as a group, which is passed over as proto2's groups are.
            index = index >= 0 && wire == START_GROUP && members[index].message() != null ? -1 : index;
            if (index >= 0 && wire != members[index].wire() && !(members[index].repeated() && wire == DELIMITED)) {
                throw in.broken("its field " + members[index].name() + " is of another type");
            }
            if (index >= 0 && places[index] == ABSENT) {
                places[members.length + index] = place;
                forgetRivals(index, places);
            }
            if (index >= 0 && (places[index] == ABSENT || !members[index].repeated())) {
                places[index] = place;
            }
            skip(in, tag, 0);
        }
        return places;
    }

    /** Of the members of a oneof, only the last that came counts. */
    private void forgetRivals(int index, int[] places) {
        OneofDescriptor choice = members[index].field().getContainingOneof();
        for (int other = 0; choice != null && other < members.length; other++) {
            places[other] = choice.equals(members[other].field().getContainingOneof()) ? ABSENT : places[other];
        }
    }

    private static void writeAll(Cursor in, Member member, Tree tree, int depth) throws BadRecord {
        boolean map = member.field().isMapField();
        tree.open(member.name(), map ? Nest.OBJECT : Nest.ARRAY);
        int end = in.end();
        while (in.at() < end) {
            long tag = in.varint();
            if ((int) (tag >>> 3) != member.number()) {
                skip(in, tag, 0);
            } else if (map || ((tag & 7) == DELIMITED && member.wire() != DELIMITED)) {
                int start = in.take(in.varint());
                int after = in.at();
                in.moveTo(start, after);
                if (map) {
                    Objects.requireNonNull(member.message()).writeEntry(in, tree, depth);
                }
                while (!map && in.at() < after) {
                    writeOne(in, member, null, tree, depth);
                }
                in.moveTo(after, end);
            } else {
                writeOne(in, member, null, tree, depth);
            }
        }
        tree.close();
    }

    private void writeEntry(Cursor in, Tree tree, int depth) throws BadRecord {
        int end = in.end();
        int[] places = locate(in);
        Object key = members[0].absent();
        if (places[0] != ABSENT) {
            passTag(in, places[0], end);
            key = scalar(in, members[0]);
        }
        if (places[1] == ABSENT) {
            tree.value(String.valueOf(key), members[1].absent());
        } else {
            in.moveTo(places[1], end);
            writeSingle(in, places, 1, String.valueOf(key), tree, depth + 1);
        }
    }

    private static void writeOne(Cursor in, Member member, @Nullable String key, Tree tree, int depth)
            throws BadRecord {
        if (member.message() != null) {
            int end = in.end();
            int start = in.take(in.varint());
            int after = in.at();
            in.moveTo(start, after);
            member.message().write(in, key, tree, depth + 1);
            in.moveTo(after, end);
        } else if (member.type() == FieldDescriptor.Type.STRING) {
            tree.text(key, in.text(in.varint()));
        } else {
            tree.value(key, scalar(in, member));
        }
    }

    private static Object scalar(Cursor in, Member member) throws BadRecord {
        return switch (member.type()) {
            case DOUBLE -> Double.longBitsToDouble(in.fixed64());
            case FLOAT -> Float.intBitsToFloat(in.fixed32());
            case INT32 -> (long) (int) in.varint();
            case INT64, UINT32 -> in.varint();
            case UINT64 -> unsigned(in.varint());
            case SINT32, SINT64 -> in.zigzag();
            case FIXED32 -> Integer.toUnsignedLong(in.fixed32());
            case SFIXED32 -> (long) in.fixed32();
            case FIXED64 -> unsigned(in.fixed64());
            case SFIXED64 -> in.fixed64();
            case BOOL -> in.varint() != 0;
            case STRING -> in.text(in.varint());
            case ENUM -> nameOf(member.field(), (int) in.varint());
            case BYTES, MESSAGE, GROUP -> in.bytes(in.varint());
        };
    }

    private static Object nameOf(FieldDescriptor field, int number) {
        EnumValueDescriptor value = field.getEnumType().findValueByNumber(number);
        return value == null ? (Object) (long) number : value.getName();
    }

    private static Object unsigned(long number) {
        return number >= 0 ? (Object) number : new Numeral(Long.toUnsignedString(number));
    }

    private static long varintAt(Cursor in, int place, int end) throws BadRecord {
        passTag(in, place, end);
        return in.varint();
    }

    private static void passTag(Cursor in, int place, int end) throws BadRecord {
        in.moveTo(place, end);
        in.varint();
    }

    private static void skip(Cursor in, long tag, int depth) throws BadRecord {
        if (tag >>> 3 == 0 || tag >>> Integer.SIZE != 0 || depth > Limits.PARSED_DEPTH) {
            throw in.broken("it has a field with no valid number");
        }
        switch ((int) tag & 7) {
            case VARINT -> in.varint();
            case FIXED64 -> in.take(Long.BYTES);
            case DELIMITED -> in.take(in.varint());
            case FIXED32 -> in.take(Integer.BYTES);
            case START_GROUP -> {
                for (long inner = in.varint(); (inner & 7) != END_GROUP; inner = in.varint()) {
                    skip(in, inner, depth + 1);
                }
            }
            default -> throw in.broken("it has a field of no known kind");
        }
    }
}
