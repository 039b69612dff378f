package io.github.flinkdbscan.jobs.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The 14 positions of plain.csv, written in ways that invite a misreading. */
final class MisreadCases {
    /** One of the 14. */
    record Fix(int number, String id, Instant time, double lat, double lon) {
        String place() {
            return lat + "," + lon;
        }

        String at(String pattern, String zone) {
            return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time.atZone(ZoneId.of(zone)));
        }

        long seconds() {
            return time.getEpochSecond();
        }

        boolean isOdd() {
            return number % 2 == 1;
        }
    }

    /**
     * The first advice of its doubt must give the 14.
     *
     * @param rule that must find it; empty if it must just be read
     * @param hasRightAdvice false if the right positions can't be had from it
     */
    record Case(String name, String rule, List<String> lines, List<String> options, boolean hasRightAdvice) {
        Case plus(String... rows) {
            return new Case(
                    name, rule, Stream.concat(lines.stream(), Stream.of(rows)).toList(), options, hasRightAdvice);
        }

        /** With three devices that have no fix. Each row is the id, the time and then this. */
        Case plusThree(String rest) {
            return plus(IntStream.rangeClosed(1, 3)
                    .mapToObj(n -> "n" + n + ",2025-03-18T09:30:5" + n + "Z," + rest)
                    .toArray(String[]::new));
        }

        Case given(String... flags) {
            return new Case(name, rule, lines, List.of(flags), hasRightAdvice);
        }

        Case pastMending() {
            return new Case(name, rule, lines, options, false);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    final List<Fix> fixes = new ArrayList<>();

    MisreadCases() throws IOException {
        for (String line :
                Files.readAllLines(Inspected.FEEDS.resolve("plain.csv")).subList(1, 15)) {
            String[] cells = line.split(",");
            fixes.add(new Fix(
                    fixes.size(),
                    cells[0],
                    Instant.parse(cells[1]),
                    Double.parseDouble(cells[2]),
                    Double.parseDouble(cells[3])));
        }
    }

    Stream<Case> all() {
        return Stream.of(units(), places(), new NoFixCases(this).all(), new TimeCases(this).all(), ids())
                .flatMap(Function.identity());
    }

    private Stream<Case> units() {
        return Stream.of(
                place("semicircles", "not_degrees", "lat,lon", fix -> scaled(fix, (1L << 31) / 180.0)),
                place("times 1e7", "not_degrees", "lat,lon", fix -> scaled(fix, 1e7)),
                place("times 1e6", "not_degrees", "lat,lon", fix -> scaled(fix, 1e6)),
                place("raw AIS", "not_degrees", "lat,lon", fix -> scaled(fix, 600_000)),
                place(
                        "signed DDMM",
                        "not_degrees",
                        "GPS Latitude,GPS Longitude",
                        fix -> ddmm(fix.lat) + ",-" + ddmm(fix.lon)),
                place(
                        "DDMM with hemispheres",
                        "not_degrees",
                        "lat,ns,lon,ew",
                        fix -> ddmm(fix.lat) + ",N," + ddmm(fix.lon) + ",W"),
                place("DDMM with letters", "not_degrees", "lat,lon", fix -> ddmm(fix.lat) + "N," + ddmm(fix.lon) + "W"),
                place(
                        "minutes apart",
                        "minutes_apart",
                        "lat_deg,lat_min,lon_deg,lon_min",
                        fix -> dm(fix.lat) + ",-" + dm(fix.lon)),
                place(
                        "minutes and hemispheres apart",
                        "minutes_apart",
                        "lat,min,h1,lon,min2,h2",
                        fix -> dm(fix.lat) + ",N," + dm(fix.lon) + ",W"),
                place(
                        "seconds apart",
                        "minutes_apart",
                        "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s",
                        fix -> dms(fix.lat) + ",-" + dms(fix.lon)),
                place("radians", "radians", "lat,lon", fix -> Math.toRadians(fix.lat) + "," + Math.toRadians(fix.lon)),
                place("metres", "not_degrees", "x,y", fix -> fix.lon * 111_000.3 + "," + fix.lat * 111_000.3)
                        .given("--lat", "y", "--lon", "x")
                        .pastMending());
    }

    private Stream<Case> places() {
        return Stream.of(
                place(
                        "home",
                        "other_place",
                        "home_latitude,home_longitude,drone_lat,drone_lon",
                        fix -> "47.5,-21.1," + fix.place()),
                place(
                        "pilot",
                        "other_place",
                        "pilotLatitude,pilotLongitude,uavLat,uavLng",
                        fix -> "47.5,-21.1," + fix.place()),
                place("site", "other_place", "lat,lon,lat_tag,lon_tag", fix -> "47.5,-21.1," + fix.place()),
                place(
                        "errors are no place",
                        "",
                        "lat,lon,lat_err,lon_err",
                        fix -> fix.place() + "," + fix.number + ".5,1.5"),
                place("pair named for its order", "", "lng_lat", fix -> "\"" + fix.lon + "," + fix.lat + "\""),
                place("PostgreSQL's point", "pair_order", "location", fix -> "\"(" + fix.lon + "," + fix.lat + ")\""),
                place("pair with a space", "pair_order", "pos", fix -> fix.lon + " " + fix.lat)
                        .given("--position", "pos"),
                place("KML's coordinates", "pair_order", "coordinates", fix -> "\"" + fix.lon + "," + fix.lat + "\""),
                table(
                        "second header as a comment",
                        "",
                        "# id,time,lat,lon",
                        fix -> (fix.number == 7 ? "# lat, lon: from now on better\n# id,time,lon,lat\n" : "") + fix.id
                                + "," + fix.time + "," + (fix.number < 7 ? fix.place() : fix.lon + "," + fix.lat)),
                place(
                                "bounds of a grid",
                                "",
                                "lat,lon,lat_min,lat_max,lon_min,lon_max",
                                fix -> (10 + fix.number) + ",3,9.5,30.5,2.5,3.5")
                        .pastMending(),
                place("swapped", "swapped", "lat,lon", fix -> (fix.lon - 100) + "," + fix.lat)
                        .pastMending(),
                place("swapped in New York", "swapped", "lat,lon", fix -> (fix.lon - 52.5) + "," + (fix.lat - 6.5))
                        .pastMending(),
                place("penguins at Atka Bay", "", "lat,lon", fix -> (fix.lat - 117.8) + "," + (fix.lon + 13.4))
                        .pastMending(),
                place("penguins at Syowa", "", "lat,lon", fix -> (fix.lat - 116.2) + "," + (fix.lon + 61.1))
                        .pastMending(),
                place("geese on Svalbard", "", "lat,lon", fix -> (fix.lat + 31) + "," + (fix.lon + 37))
                        .pastMending(),
                place("a station on the ice", "", "lat,lon", fix -> (fix.lat - 122.2) + "," + (fix.lon + 21.6))
                        .given("--lat", "lat", "--lon", "lon")
                        .pastMending(),
                table(
                        "second header",
                        "",
                        "id,time,lat,lon",
                        fix -> fix.number < 7
                                ? fix.id + "," + fix.time + "," + fix.place()
                                : (fix.number == 7 ? "time,speed,lon,lat,id\n" : "") + fix.time + ",3," + fix.lon + ","
                                        + fix.lat + "," + fix.id));
    }

    private Stream<Case> ids() {
        Function<Fix, String> rest = fix -> "," + fix.id + "," + fix.time + "," + fix.place();
        return Stream.of(
                table(
                        "a message's id",
                        "other_id",
                        "id,serial,time,lat,lon",
                        fix -> "m" + 7919 * fix.number + rest.apply(fix)),
                table("a fleet's id", "other_id", "id,callsign,time,lat,lon", fix -> "acme" + rest.apply(fix)),
                table("rounded ids", "rounded_ids", "imei,name,time,lat,lon", fix -> "3.56938E+14" + rest.apply(fix))
                        .given("--latest-per-id"),
                table(
                                "two fleets with the same ids",
                                "shared_id",
                                "id,fleet,time,lat,lon",
                                fix -> fix.number / 2 % 3 + "," + (fix.isOdd() ? "a," : "b,")
                                        + fixes.get(fix.number / 6 * 3).time + "," + (fix.isOdd() ? "47.2," : "47.3,")
                                        + "-21.5" + fix.number / 2 % 3)
                        .given("--latest-per-id")
                        .pastMending(),
                place("a default id", "shared_id", "lat,lon", Fix::place)
                        .plus(IntStream.range(0, 8)
                                .mapToObj(n ->
                                        "0,2025-03-18T09:3" + n / 4 + ":1" + n % 4 + "Z,47.3" + "0" + n % 4 + ",-21.5")
                                .toArray(String[]::new))
                        .given("--latest-per-id"),
                table(
                                "all ids shared",
                                "shared_id",
                                "id,time,lat,lon",
                                fix -> fix.number / 8 + "," + fixes.get(0).time.plusSeconds(fix.number)
                                        + (fix.isOdd() ? ",47.2,-21.5" : ",47.3,-21.5"))
                        .given("--latest-per-id")
                        .pastMending(),
                table(
                                "bad bytes",
                                "encoding",
                                "id,time,lat,lon",
                                fix -> "\u00E9" + fix.id + "," + fix.time + "," + fix.place())
                        .pastMending(),
                place("bad bytes in another field", "", "name,lat,lon", fix -> "\u00E9," + fix.place()),
                place("sent again", "sent_again", "lat,lon", Fix::place)
                        .plus("v7,2025-03-18T09:30:47Z,47.26,-21.5", "v7,2025-03-18T09:30:47Z,47.26,-21.5"));
    }

    Case place(String name, String rule, String header, Function<Fix, String> cells) {
        return table(name, rule, "id,time," + header, fix -> fix.id + "," + fix.time + "," + cells.apply(fix));
    }

    Case table(String name, String rule, String header, Function<Fix, String> row) {
        return new Case(
                name,
                rule,
                Stream.concat(Stream.of(header), fixes.stream().map(row)).toList(),
                List.of(),
                true);
    }

    private static String scaled(Fix fix, double factor) {
        return Math.round(fix.lat * factor) + "," + Math.round(fix.lon * factor);
    }

    private static BigDecimal[] wholeAndSixtieths(BigDecimal number) {
        BigDecimal[] parts = number.abs().divideAndRemainder(BigDecimal.ONE);
        return new BigDecimal[] {parts[0].setScale(0), parts[1].multiply(BigDecimal.valueOf(60))};
    }

    private static String dm(double degrees) {
        BigDecimal[] parts = wholeAndSixtieths(BigDecimal.valueOf(degrees));
        return parts[0] + "," + parts[1];
    }

    private static String dms(double degrees) {
        BigDecimal[] parts = wholeAndSixtieths(BigDecimal.valueOf(degrees));
        return parts[0] + "," + dm(parts[1].doubleValue());
    }

    private static String ddmm(double degrees) {
        return dm(degrees).replace(",", "");
    }
}
