package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GPX and NMEA, as receivers write them. */
class DevicesFilesTest {
    private static final String POINT = " lat='1.5' lon='2'><time>2024-01-01T00:00:00Z</time>";
    private static final String READ = " 2024-01-01T00:00:00Z [1.5, 2.0]";

    @TempDir
    Path folder;

    @Test
    void waypointsAndRoutesAreReadOnlyWhereThereIsNoTrack() throws IOException {
        String others = "<metadata><name>no</name></metadata><wpt" + POINT
                + "<name>w</name></wpt><rte><name>r</name><rtept" + POINT + "</rtept></rte>";
        String tracks = "<trk><name><![CDATA[a&b]]></name><trkseg><trkpt" + POINT
                + "<name>x</name></trkpt><trkpt lat='1' lon='2'/></trkseg></trk><trk><trkseg><trkpt" + POINT
                + "</trkpt></trkseg></trk>";
        assertThat(read("<gpx>" + others + "</gpx>")).containsExactly("w" + READ, "r" + READ);
        assertThat(read("<?xml version='1.0'?>\n<gpx>" + others + tracks + "</gpx>"))
                .containsExactly("a&b" + READ, "missing_field@2", "in#3" + READ);
    }

    @Test
    void entitiesAreNeverRead() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "secret");
        assertThatThrownBy(() -> read("<!DOCTYPE gpx [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]><gpx><wpt" + POINT
                        + "<name>&e;</name></wpt></gpx>"))
                .hasMessageContaining("DOCTYPE");
    }

    @Test
    void eachFixIsOnePointOrOneRejectAndTakesTheNearestDate() throws IOException {
        String place = "0130.0000,S,00200.0000,E";
        String log = Stream.of(
                        "GNGGA,235958," + place + ",1,08,1.1,12,M,,,,",
                        "GPGGA,235959," + place + ",1,08,1.1,12,M,,,,",
                        "GPGSV,3,1,11",
                        "GLRMC,235959,A," + place + ",0,0,311223,,,A",
                        "GPGLL," + place + ",000000,A",
                        "GPRMC,000001,V,,,,,,,060180,,,N",
                        "GPGGA,000001,,,,,0,00,,,,,,,",
                        "GPGGA,000002," + place + ",1,08,1.1,12,M,,,,")
                .map(body -> "$%s*%02X\r\n".formatted(body, body.chars().reduce(0, (a, b) -> a ^ b)))
                .collect(Collectors.joining());
        assertThat(read(log + "$GPGGA,000003," + place + ",1,08,1.1,12,M,,,,*00\n$GPGGA,000004," + place + ",1"))
                .containsExactlyInAnyOrder(
                        "null 2023-12-31T23:59:58Z [-1.5, 2.0]",
                        "null 2023-12-31T23:59:59Z [-1.5, 2.0]",
                        "null 2024-01-01T00:00:00Z [-1.5, 2.0]",
                        "no_fix@6",
                        "null 2024-01-01T00:00:02Z [-1.5, 2.0]",
                        "malformed@9",
                        "malformed@10");
    }

    private List<String> read(String text) throws IOException {
        return Choices.shown(Choices.fromFile(
                Choices.options(""), Files.writeString(folder.resolve("in.log"), text), folder, new ArrayList<>()));
    }
}
