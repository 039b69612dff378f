package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.cli.MisreadCases.Case;
import io.github.flinkdbscan.jobs.cli.MisreadCases.Fix;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The plain positions beside records that have no fix, or only seem to have none. */
record NoFixCases(MisreadCases plain) {

    Stream<Case> all() {
        return Stream.concat(marks(), flags());
    }

    private Stream<Case> marks() {
        BiFunction<String, String, Case> at = (spot, rule) ->
                plain.place("at " + spot, rule, "lat,lon", Fix::place).plusThree(spot);
        return Stream.of(
                at.apply("0,0", ""),
                at.apply("0.0000012,-0.00003", ""),
                at.apply("-1,-1", ""),
                at.apply("47.3,181", ""),
                at.apply("91,181", ""),
                at.apply("0.002,-0.003", "placeholder"),
                at.apply("90.0,180.0", "placeholder"),
                at.apply("22.543096,114.057865", "placeholder"),
                plain.place("three at one dock", "", "lat,lon", Fix::place)
                        .plusThree("47.2201,-21.5602")
                        .pastMending(),
                plain.place("one axis zero", "placeholder", "lat,lon", Fix::place)
                        .plus(
                                "a,2025-03-18T09:30:51Z,0,-21.51",
                                "b,2025-03-18T09:30:51Z,0,-21.52",
                                "c,2025-03-18T09:30:51Z,0,-21.53"),
                at.apply("-999,-999", ""),
                sensor("-9999,-9999", ""),
                sensor("47.22,65535", "placeholder"),
                sensor("-127,-21.5", "placeholder"),
                sensor("9.96921e36,9.96921e36", "placeholder"),
                sensor("0,0", "").pastMending());
    }

    private Stream<Case> flags() {
        return Stream.of(
                flag("valid", "true", "false", ""),
                flag("status", "A", "V", ""),
                flag("gps_status", "ok", "no fix", ""),
                flag("gps", "valid", "invalid", ""),
                flag("fix_quality", "1", "0", ""),
                flag("fix_type", "1", "0", ""),
                flag("satellites", "9", "0", ""),
                flag("hdop", "0.9", "99.99", ""),
                flag("op", "+U", "-U", ""),
                flag("op", "u", "d", ""),
                flag("gps:fix-type-raw", "3D", "NO_FIX", ""),
                flag("has_location", "true", "false", ""),
                flag("_hoodie_is_deleted", "false", "true", ""),
                flag("__deleted", "false", "true", ""),
                flag("__$operation", "2", "1", ""),
                plain.place(
                        "numbered operations",
                        "",
                        "operation,lat,lon",
                        fix -> (1 + fix.number() % 4) + "," + fix.place()),
                flag("_change_type", "insert", "update_preimage", ""),
                flag("fixType", "3", "1", "fix_flag"),
                flag("mode", "3", "1", "fix_flag"),
                flag("gps_status", "1", "0", "fix_flag"),
                plain.place(
                        "satellites that are never filled in",
                        "",
                        "sats,hdop,lat,lon",
                        fix -> "0,99.99," + fix.place()),
                plain.place(
                        "other things than fixes",
                        "",
                        "locked,type,ticket.valid,status,lat,lon",
                        fix -> fix.isOdd() + ",D," + fix.isOdd() + ",V," + fix.place()),
                plain.place(
                        "pickups and deliveries",
                        "",
                        "action,lat,lon",
                        fix -> (fix.isOdd() ? "P," : "D,") + fix.place()),
                plain.place(
                        "valid fixes from Wi-Fi",
                        "",
                        "valid,satellites,lat,lon",
                        fix -> "true," + (fix.isOdd() ? "9," : "0,") + fix.place()),
                plain.place("a count of fixes", "", "fix,lat,lon", fix -> fix.number() + "," + fix.place()));
    }

    private Case flag(String name, String good, String bad, String rule) {
        return plain.place(name + " is " + bad, rule, name + ",lat,lon", fix -> good + "," + fix.place())
                .plus(
                        "n1,2025-03-18T09:30:51Z," + bad + ",47.31,-21.41",
                        "n2,2025-03-18T09:30:52Z," + bad + ",47.32,-21.42");
    }

    private Case sensor(String marks, String rule) {
        return plain.place("sensor at " + marks, rule, "temp,rh", Fix::place)
                .plusThree(marks)
                .given("--coordinates", "temp,rh");
    }
}
