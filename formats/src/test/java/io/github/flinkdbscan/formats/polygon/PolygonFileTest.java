package io.github.flinkdbscan.formats.polygon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.flinkdbscan.engine.Space;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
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

    private PolygonFile read(String text, Charset charset) throws IOException {
        return PolygonFile.read(Files.writeString(folder.resolve("areas.geojson"), text.replace('\'', '"'), charset));
    }

    private List<NamedPolygon> read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8).polygons();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                POLYGON + "\n" + FEATURE,
                "[" + POLYGON + "," + FEATURE + "]",
                "{'spatialReference':{'wkid':4326},'features':[{'attributes':{},'geometry':{'rings':" + RINGS + "}},"
                        + FEATURE + "]}",
                "{'crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::4686'}},'features':[" + FEATURE
                        + ",{'geometry':{'type':'Point','coordinates':[1,1]}},{'geometry':{'type':'LineString','coordinates':[[0,0],[1,1]]}},{'type':'Polygon','coordinates':[[[1,1],[2,1],[2,1],[1,1]]]},"
                        + FEATURE + "]}",
                "\uFEFF{'features':[" + FEATURE + ",{'type':'Feature','geometry':null}," + FEATURE
                        + "],'type':'FeatureCollection','crs':{'properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}}}",
                "[{'geometry':{'paths':[[[0,0],[1,1]]]}},{'geometry':{'x':1,'y':2}}," + FEATURE + "," + FEATURE + "]",
                "{'type':'MultiPolygon','coordinates':[" + RINGS + ",[]," + RINGS + "]}",
                "{'type':'GeometryCollection','geometries':[" + POLYGON + "," + POLYGON + "]}"
            })
    void readsEveryWayToHoldTwoPolygons(String text) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
            assertThat(read(
                                    text.substring(
                                            charset.equals(StandardCharsets.UTF_16) && text.startsWith("\uFEFF")
                                                    ? 1
                                                    : 0),
                                    charset)
                            .polygons())
                    .hasSize(2)
                    .allSatisfy(polygon -> assertThat(Arrays.deepToString(polygon.rings()))
                            .startsWith("[[[0.0, 0.0], [4.0, 0.0]")
                            .endsWith("[2.0, 1.0]]]"));
        }
    }

    @Test
    void closedLineAndPointWithARadiusAreAreas() throws IOException {
        assertThat(read("{'type':'MultiLineString','coordinates':" + RINGS + "}"))
                .hasSize(2);
        for (String radius : List.of(
                "'radius':1500", "'Radius_km':'1.5'", "'radius':1.5,'units':'kilometers'", "'radius':'1500 m'")) {
            double[][] ring = read("{'properties':{" + radius
                            + "},'geometry':{'type':'Point','coordinates':[179.999,60]}}")
                    .get(0)
                    .rings()[0];
            double degrees = Math.toDegrees(1500 / Space.EARTH_RADIUS_METRES);
            assertThat(ring[0]).as(radius).containsExactly(new double[] {179.999, 60 + degrees}, within(1e-9));
            assertThat(ring[270][0]).as("its east end").isCloseTo(179.999 + 2 * degrees - 360, within(1e-7));
        }
    }

    /** Features stand apart by semicolons. An answer that ends in a mark of exclamation is a part of a refusal. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        'id':7,'properties':{'ref':'x','NAME':'Süd'}                                         |     | Süd
        'properties':{'zone':'Newark','borough_name':'EWR'}                                  |     | Newark
        'properties':{'ZoneName':'A','colour':'red'}                                         |     | A
        'id':7,'properties':{'name':null,'colour':'red'}                                     |     | 7
        'properties':{'area':1.5,'title':'Pier'}                                             |     | Pier
        'properties':{'name':'A','ref':'x'}; 'properties':{'name':'A','ref':'y'}             |     | A A
        'properties':{'type_name':'Park','ref':'x'}; 'properties':{'type_name':'Park','ref':'y'} |  | 'ref' (such as 'x') with --zone-name!
        'properties':{'type_name':'Park','ref':'x'}; 'properties':{'type_name':'Park','ref':'y'} | REF | x y
        'properties':{'type_name':'Park','code':1}; 'properties':{'type_name':'Park','code':2} |  | no single property!
        'id':1,'properties':{'name_en':'a','name_fr':'b'}                                    |     | no single property!
        'properties':{'name':'A'}; 'properties':{'kind':'Park'}                              |     | feature 2 has no name in 'name'!
        'properties':{'a':'x','b':'y'}                                                       | c   | no property 'c'!
        'properties':null                                                                    |     | have no name!
        """)
    void namesTheZonesByOnePropertyOrAsks(String features, String property, String answer) throws IOException {
        PolygonFile file = read(
                Arrays.stream(features.split(";"))
                        .map(members -> "{'geometry':" + POLYGON + "," + members + "}")
                        .collect(Collectors.joining()),
                StandardCharsets.UTF_8);
        if (answer.endsWith("!")) {
            assertThatThrownBy(() -> file.zones(property)).hasMessageContaining(answer.replace("!", ""));
        } else {
            assertThat(file.zones(property)).map(NamedPolygon::name).containsExactly(answer.split(" "));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        {'features':[{'geometry':{'type':'Point','coordinates':[1,2]}}]}    | only points and lines
        {'type':'Circle','coordinates':[1,2],'radius':'3 miles'}            | not in metres or kilometres
        {'type':'Polygon','coordinates':[[1,2],[3,4]]}                      | not a pair of numbers
        {'type':'Polygon'}                                                  | lacks an array
        {'type':'Topology','objects':{}}                                    | TopoJSON
        {'features':[],'crs':{'properties':{'name':'EPSG:3857'}}}           | transform it to 4326
        {'features':[],'crs':{'properties':{'name':'EPSG:4301'}}}           | transform it to 4326
        {'features':[],'spatialReference':{'wkid':102100}}                  | transform it to 4326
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
