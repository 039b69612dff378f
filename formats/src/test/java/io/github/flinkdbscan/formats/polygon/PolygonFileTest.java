package io.github.flinkdbscan.formats.polygon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolygonFileTest {
    private static final String RINGS = "[[[0,0,5],[4,0],[4,4],[0,0]],[[2,1],[3,1],[3,2],[2,1]]]";
    private static final String POLYGON = "{'type':'Polygon','coordinates':" + RINGS + "}";
    private static final String FEATURE = "{'geometry':" + POLYGON + ",'properties':{'name':'Süd'},'type':'Feature'}";

    @TempDir
    Path folder;

    private List<NamedPolygon> read(String text, Charset charset) throws IOException {
        return PolygonFile.read(Files.writeString(folder.resolve("areas.geojson"), text.replace('\'', '"'), charset));
    }

    private List<NamedPolygon> read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                POLYGON + "\n" + FEATURE,
                "[" + POLYGON + "," + FEATURE + "]",
                "\uFEFF{'features':[" + FEATURE + ",{'type':'Feature','geometry':null}," + FEATURE
                        + "],'type':'FeatureCollection','crs':{'properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}}}",
                "{'type':'MultiPolygon','coordinates':[" + RINGS + ",[]," + RINGS + "]}",
                "{'type':'GeometryCollection','geometries':[" + POLYGON + "," + POLYGON + "]}"
            })
    void readsEveryWayToHoldTwoPolygons(String text) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
            assertThat(read(text, charset))
                    .hasSize(2)
                    .allSatisfy(polygon -> assertThat(Arrays.deepToString(polygon.rings()))
                            .startsWith("[[[0.0, 0.0], [4.0, 0.0]")
                            .endsWith("[2.0, 1.0]]]"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        'id':7,'properties':{'ref':'x','NAME':'Süd'}          | Süd
        'properties':{'zone':'Newark','borough_name':'EWR'}   | Newark
        'properties':{'ZoneName':'A','colour':'red'}          | A
        'id':7,'properties':{'name':null,'colour':'red'}      | 7
        'properties':{'area':1.5,'title':'Pier'}              | Pier
        'properties':{'a':'x','b':'y'}                        |
        'properties':null                                     |
        """)
    void findsANameOrNone(String members, String name) throws IOException {
        assertThat(read("{'geometry':" + POLYGON + "," + members + "}").get(0).name())
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        {'features':[{'geometry':{'type':'Point','coordinates':[1,2]}}]}    | feature 1 is a 'Point'
        {'type':'Polygon','coordinates':[[1,2],[3,4]]}                      | not a pair of numbers
        {'type':'Polygon'}                                                  | lacks an array
        {'type':'Topology','objects':{}}                                    | only polygons
        {'features':[],'crs':{'properties':{'name':'EPSG:3857'}}}           | convert them to degrees
        {'features':[                                                       | not GeoJSON
        lat,lon                                                             | not GeoJSON
        7                                                                   | no GeoJSON geometry
        " "                                                                 | it is empty
        """)
    void namesWhatIsWrong(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(IOException.class).hasMessageContaining(message);
    }

    @Test
    void damagedFileIsReadOrRefused() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder("{'features':[" + FEATURE + "," + POLYGON + "]}");
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(4),
                    List.of("[", "]", "{", "}", ",", "null", "1e999", "'", "", "[]")
                            .get(random.nextInt(10)));
            try {
                assertThat(read(text.toString()).size()).isLessThan(3);
            } catch (IOException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(3000, 4999);
    }
}
