package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Timestamp;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.protobuf.ProtobufMessages;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against what Protobuf's own library writes. */
class ProtobufTest {
    static final String SCHEMA = """
            syntax = "proto3";
            package fleet;
            import "google/protobuf/timestamp.proto";
            import "google/type/latlng.proto";
            import "confluent/meta.proto";
            message Other {}
            message Batch {
              map<string, sint32> counts = 1;
              message Fix {
                enum Mode { OFF = 0; ON = 1; }
                google.protobuf.Timestamp time = 1;
                google.type.LatLng position = 2;
                repeated int32 levels = 3;
                oneof extra { Mode mode = 4; }
                optional string note = 5 [deprecated = true];
              }
              repeated Fix fixes = 2;
              string device_id = 3;
            }""";

    interface Fields {
        void writeTo(CodedOutputStream out) throws IOException;
    }

    static byte[] message(Fields fields) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        fields.writeTo(out);
        out.flush();
        return bytes.toByteArray();
    }

    /** On the equator, which proto3 leaves out, and with its fields out of order. */
    static byte[] fix() throws IOException {
        return message(out -> {
            out.writeByteArray(3, new byte[] {1, 2});
            out.writeByteArray(2, message(place -> place.writeDouble(2, -21.5)));
            out.writeString(99, "unknown");
            out.writeInt32(3, -3);
            out.writeEnum(4, 1);
            out.writeMessage(
                    1,
                    Timestamp.newBuilder().setSeconds(1_704_067_200).setNanos(5).build());
        });
    }

    static byte[] batch() throws IOException {
        return message(out -> {
            out.writeByteArray(2, fix());
            out.writeByteArray(1, message(entry -> {
                entry.writeString(1, "k");
                entry.writeSInt32(2, -7);
            }));
            out.writeByteArray(2, new byte[0]);
            out.writeString(3, "007");
        });
    }

    /** A message is merged with a later one of the same field, as when two serialised messages are joined. */
    @Test
    void messageThatComesInPartsIsMergedAndALaterMemberOfAOneofWins() throws Exception {
        byte[] parts = message(out -> {
            out.writeByteArray(2, message(place -> place.writeDouble(1, 47.5)));
            out.writeString(6, "earlier");
            out.writeRawBytes(fix());
        });
        List<ReadResult> records = Choices.fromTopic(
                Choices.options("--keep mode,remark"),
                ProtobufMessages.ofText(SCHEMA.replace("Mode mode = 4;", "Mode mode = 4; string remark = 6;"), "Batch"),
                List.of(message(out -> out.writeByteArray(2, parts))),
                1);
        assertThat(records.get(0).reading().position()).containsExactly(47.5, -21.5);
        assertThat(records.get(0).reading().attributes()).isEqualTo("{\"mode\":\"ON\",\"remark\":null}");
    }

    @Test
    void elementsMapsDefaultsAndTimestampsAreRead() throws Exception {
        List<ReadResult> records = Choices.fromTopic(
                Choices.options("--keep levels,mode,note,counts"),
                ProtobufMessages.ofText(SCHEMA, "Batch"),
                List.of(batch()),
                1);
        assertThat(Choices.shown(records))
                .containsExactly("007 2024-01-01T00:00:00.000000005Z [0.0, -21.5]", "missing_field@0");
        assertThat(records.get(0).reading().attributes())
                .isEqualTo("{'levels':[1,2,-3],'mode':'ON','note':null,'counts':{'k':-7}}".replace('\'', '"'));
    }

    @Test
    void descriptorSetIsReadAndItsMessageMustBeNamedIfThereAreSeveral() throws Exception {
        FileDescriptorSet.Builder set = FileDescriptorSet.newBuilder();
        var file = set.addFileBuilder().setName("a.proto").setPackage("a");
        file.addMessageTypeBuilder().setName("Other");
        var fix = file.addMessageTypeBuilder().setName("Fix");
        List.of("lat", "lon", "time")
                .forEach(name -> fix.addFieldBuilder()
                        .setName(name)
                        .setNumber(fix.getFieldCount())
                        .setType(FieldDescriptorProto.Type.TYPE_SINT64));
        byte[] schema = set.build().toByteArray();
        byte[] framed = message(out -> {
            out.writeRawBytes(new byte[] {0, 0, 0, 0, 1, 2, 2});
            out.writeSInt64(1, -1);
            out.writeSInt64(2, 2);
            out.writeSInt64(3, 1_704_067_200_000L);
        });
        assertThat(Choices.shown(Choices.fromTopic(
                        Choices.options(""),
                        Messages.ofSchema(schema, "a.Fix"),
                        List.of(framed, Arrays.copyOfRange(framed, 7, framed.length)),
                        1)))
                .containsExactly("null 2024-01-01T00:00:00Z [-1.0, 2.0]", "null 2024-01-01T00:00:00Z [-1.0, 2.0]");
        assertThatThrownBy(() -> Messages.ofSchema(schema, null)).hasMessageContaining("--message: a.Other, a.Fix");
    }

    private static List<ReadResult> read(Map<String, String> files, String flags, Fields fields) throws Exception {
        return Choices.fromTopic(
                Choices.options(flags), ProtobufMessages.ofRegistry(new TreeMap<>(files)), List.of(message(fields)), 1);
    }

    @Test
    void typesThatARegistryDoesNotListAreReadOrPassedOver() throws Exception {
        String fix = """
      syntax = "proto3";
      import "google/type/dayofweek.proto";
      import "google/type/month.proto";
      import "confluent/type/decimal.proto";
      import "b.proto";
      message Fix {
        confluent.type.Decimal lat = 1;
        confluent.type.Decimal lon = 2;
        int64 time = 3;
        google.type.DayOfWeek day = 4;
        google.type.Month month = 5;
        repeated google.type.Month months = 6;
        map<string, google.type.Month> plans = 7;
        shared.Driver driver = 8;
      }""";
        Map<String, String> files = Map.of(
                "a.proto",
                "syntax = 'proto3'; package shared; message Driver { string name = 1; }",
                "b.proto",
                "syntax = 'proto3'; import 'confluent/meta.proto'; import public 'a.proto';",
                "fix.proto",
                fix);
        List<ReadResult> records = read(files, "--keep day,driver.name", out -> {
            out.writeByteArray(1, message(lat -> {
                lat.writeByteArray(1, BigInteger.valueOf(-33_8688).toByteArray());
                lat.writeInt32(3, 4);
            }));
            out.writeByteArray(2, new byte[0]);
            out.writeInt64(3, 1_704_067_200);
            for (int field = 4; field <= 6; field++) {
                out.writeEnum(field, 2);
            }
            out.writeByteArray(7, message(entry -> entry.writeEnum(2, 3)));
            out.writeByteArray(8, message(driver -> driver.writeString(1, "d")));
        });
        assertThat(Choices.shown(records)).containsExactly("null 2024-01-01T00:00:00Z [-33.8688, 0.0]");
        assertThat(records.get(0).reading().attributes())
                .isEqualTo("{'day':'TUESDAY','driver.name':'d'}".replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "||null",
                "option features.field_presence = IMPLICIT;||0",
                "|features.field_presence = IMPLICIT,|0",
                "option features = { field_presence: IMPLICIT };||0",
                "option features.field_presence = IMPLICIT;|features.field_presence = EXPLICIT,|null"
            })
    void editionSaysWhetherAFieldThatIsNotSentIsMissingOrZero(String ofFile, String ofField, String load)
            throws Exception {
        String fix = """
      // It's edition = "2023"; see http://example.org
      edition = "2023";
      %s
      message Fix {
        reserved old, older;
        double lat = 1;
        double lon = 2;
        int64 time = 3;
        int32 load = 4 [%s json_name = "a//b"];
        string id = 5 [features.(pb.cpp).string_type = VIEW];
      }""".formatted(Objects.toString(ofFile, ""), Objects.toString(ofField, ""));
        List<ReadResult> records = read(Map.of("fix.proto", fix), "--keep load", out -> {
            out.writeDouble(1, 1.5);
            out.writeDouble(2, 2.5);
            out.writeInt64(3, 1_704_067_200);
            out.writeString(5, "a");
        });
        assertThat(Choices.shown(records)).containsExactly("a 2024-01-01T00:00:00Z [1.5, 2.5]");
        assertThat(records.get(0).reading().attributes()).isEqualTo("{\"load\":" + load + "}");
    }
}
