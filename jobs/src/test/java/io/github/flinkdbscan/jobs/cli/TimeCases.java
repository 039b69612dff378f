package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.cli.MisreadCases.Case;
import io.github.flinkdbscan.jobs.cli.MisreadCases.Fix;
import java.util.function.Function;
import java.util.stream.Stream;

/** The plain positions, with their times written in ways that invite a misreading. */
record TimeCases(MisreadCases plain) {

    private static final String LOCAL = "yyyy-MM-dd HH:mm:ss";

    Stream<Case> all() {
        return Stream.of(numericTimes(), zones(), clocks()).flatMap(Function.identity());
    }

    private Stream<Case> numericTimes() {
        return Stream.of(
                time("yyMMdd", "date_in_digits", "time", fix -> fix.at("yyMMddHHmmss", "Z")),
                time("ddMMyy", "date_in_digits", "time", fix -> fix.at("ddMMyyHHmmss", "Z")),
                time("ddMMyyyy", "date_in_digits", "time", fix -> fix.at("ddMMyyyyHHmmss", "Z")),
                time("with milliseconds", "date_in_digits", "time", fix -> fix.at("yyyyMMddHHmmssSSS", "Z")),
                time("GPS's seconds", "other_epoch", "gps_time", fix -> String.valueOf(fix.seconds() - 315_964_782)),
                time("NMEA's date and clock", "unknown_time_form", "date,time", fix -> fix.at("ddMMyy,HHmmss", "Z")),
                time(
                        "clock with no leading zero",
                        "unknown_time_form",
                        "date,time",
                        fix -> fix.at("yyyyMMdd,Hmmss", "Z")),
                time("a modem's date", "two_digit_year", "time", fix -> fix.at("yy/MM/dd HH:mm:ss", "Z")),
                time("a short year last", "", "time", fix -> fix.at("dd/MM/yy HH:mm:ss", "Z")),
                time("PM apart", "", "date,time,am_pm", fix -> fix.at("yyyy-MM-dd,hh:mm:ss,a", "+12:00"))
                        .given("--time-zone", "+12:00"),
                time(
                                "PM under another name",
                                "half_day_apart",
                                "time,period",
                                fix -> fix.at("yyyy-MM-dd hh:mm:ss,a", "+12:00"))
                        .given("--time-zone", "+12:00"),
                time(
                        "a shift beside an ISO time",
                        "",
                        "time,shift",
                        fix -> fix.at("yyyy-MM-dd'T'HH:mm:ss", "Z") + ",PM"),
                time("zone in the name", "zone_field", "timestamp_est", fix -> fix.at(LOCAL, "-05:00")),
                time(
                        "JavaScript's offset",
                        "zone_field",
                        "time,timezoneOffset",
                        fix -> fix.at(LOCAL, "+01:00") + ",-60"),
                time(
                        "offset in milliseconds",
                        "zone_field",
                        "time,tz_offset",
                        fix -> fix.at(LOCAL, "+01:00") + ",3600000"),
                time(
                        "zone beside a day-first date",
                        "zone_field",
                        "time,timezone",
                        fix -> fix.at("dd/MM/yyyy HH:mm:ss,VV", "Europe/Berlin")),
                time("ticks", "other_epoch", "time", fix -> (fix.seconds() + 62_135_596_800L) + "0000000"),
                time("FILETIME", "other_epoch", "time", fix -> (fix.seconds() + 11_644_473_600L) + "0000000"),
                time("Chrome", "other_epoch", "time", fix -> (fix.seconds() + 11_644_473_600L) + "000000"),
                time("Apple", "other_epoch", "time", fix -> (fix.seconds() - 978_307_200) + ".0"),
                time("NTP", "other_epoch", "time", fix -> String.valueOf(fix.seconds() + 2_208_988_800L)),
                time(
                        "Julian days",
                        "other_epoch",
                        "time",
                        fix -> String.valueOf(fix.seconds() / 86_400.0 + 2_440_587.5)),
                time("MATLAB", "other_epoch", "time", fix -> String.valueOf(fix.seconds() / 86_400.0 + 719_529)),
                time(
                        "spreadsheet days",
                        "other_epoch",
                        "time",
                        fix -> String.valueOf(fix.seconds() / 86_400.0 + 25_569)),
                time("seconds of a trip", "times_in_1970", "time", fix -> String.valueOf(fix.seconds() % 600))
                        .pastMending(),
                time("rounded by a spreadsheet", "rounded_times", "time", fix -> "1.74229E+12")
                        .pastMending(),
                time("rounded and saved again", "rounded_times", "time", fix -> "1742290000000")
                        .pastMending(),
                time("epoch as a double", "", "time", fix -> String.valueOf((double) fix.seconds())));
    }

    private Stream<Case> zones() {
        return Stream.of(
                time(
                        "summer and winter",
                        "",
                        "time",
                        fix -> fix.isOdd() ? fix.at(LOCAL, "-04:00") + " EDT" : fix.at(LOCAL, "-05:00") + " EST"),
                time(
                        "China's CST",
                        "zone_abbreviation",
                        "time",
                        fix -> fix.isOdd()
                                ? fix.at(LOCAL, "+08:00") + " CST"
                                : fix.time().toString()),
                time(
                        "offset apart",
                        "zone_field",
                        "time,utc_offset",
                        fix -> fix.at(LOCAL + ",xxx", fix.isOdd() ? "+01:00" : "-03:30")),
                time("zone apart", "zone_field", "time,timezone", fix -> fix.at(LOCAL + ",VV", "America/Chicago")),
                time(
                        "hours apart",
                        "zone_field",
                        "date,time,tz",
                        fix -> fix.at("yyyy-MM-dd,HH:mm:ss", "+02:00") + ",2"),
                time("zone beside a full time", "", "time,tz", fix -> fix.time() + ",Europe/Berlin"),
                time(
                        "some with no offset",
                        "mixed_zones",
                        "time",
                        fix -> fix.isOdd() ? fix.at(LOCAL + "xxx", "+01:00") : fix.at(LOCAL, "Z")),
                time(
                        "some epoch times",
                        "mixed_zones",
                        "time",
                        fix -> fix.isOdd() ? String.valueOf(fix.seconds()) : fix.at(LOCAL, "Z")),
                time(
                                "two campaigns",
                                "",
                                "time",
                                fix -> fix.time()
                                        .minusSeconds(fix.number() < 5 ? 800L * 86_400 : 0)
                                        .toString())
                        .pastMending(),
                time("twice", "clock_change", "time", fix -> fix.at("'2025-11-02 01':mm:ss", "Z"))
                        .given("--time-zone", "America/New_York")
                        .pastMending(),
                time("never", "clock_change", "time", fix -> fix.at("'2025-03-30 02':mm:ss", "Z"))
                        .given("--time-zone", "Europe/Berlin")
                        .pastMending());
    }

    private Stream<Case> clocks() {
        return Stream.of(
                time("in six columns", "", "Year,Month,Day,Hour,Min,Sec", fix -> fix.at("y,M,d,H,m,s", "Z")),
                time("date and three columns", "", "date,hr,mn,ss", fix -> fix.at("yyyy-MM-dd,H,m,s", "Z")),
                time(
                        "clock under another name",
                        "date_without_clock",
                        "date,uhrzeit",
                        fix -> fix.at("yyyy-MM-dd,HH:mm:ss", "Z")),
                time("clock with dots", "date_without_clock", "date,klo", fix -> fix.at("yyyy-MM-dd,HH.mm.ss", "Z")),
                time(
                        "six digits under any name",
                        "date_without_clock",
                        "date,tijd",
                        fix -> fix.at("yyyy-MM-dd,HHmmss", "Z")),
                time("clock in digits", "date_without_clock", "date,hhmmss", fix -> fix.at("yyyy-MM-dd,Hmmss", "Z")),
                time(
                        "seconds of the day",
                        "date_without_clock",
                        "date,seconds_of_day",
                        fix -> fix.at("yyyy-MM-dd,", "Z") + fix.seconds() % 86_400),
                time(
                        "seconds under any name",
                        "date_without_clock",
                        "date,n",
                        fix -> fix.at("yyyy-MM-dd,", "Z") + fix.seconds() % 86_400),
                time("dates beside row numbers", "", "date,n", fix -> fix.at("yyyy-MM-dd,", "Z") + fix.number())
                        .pastMending(),
                time(
                                "reports a second apart",
                                "date_without_clock",
                                "date,n",
                                fix -> fix.at("yyyy-MM-dd,", "Z") + (34_200 + fix.number() + fix.number() / 7 * 53))
                        .pastMending(),
                time(
                                "row numbers with a gap",
                                "",
                                "date,n",
                                fix -> fix.at("yyyy-MM-dd,", "Z") + (fix.number() + fix.number() / 7))
                        .pastMending(),
                time("dates beside a speed", "", "date,n", fix -> fix.at("yyyy-MM-dd,", "Z") + fix.number() * 3 % 5)
                        .pastMending(),
                time(
                        "week roll-over",
                        "stray_clock",
                        "time",
                        fix -> fix.time()
                                .minusSeconds(fix.id().equals("v2") ? 1024L * 7 * 86_400 : 0)
                                .toString()),
                time("clock never set", "stray_clock", "time", fix -> fix.time().toString())
                        .plus("n,2000-01-01T00:00:07Z,47.3,-21.4"),
                time("clock far ahead", "stray_clock", "ts", fix -> String.valueOf(fix.seconds()))
                        .plus("n,3471292800,47.3,-21.4"));
    }

    private Case time(String name, String rule, String header, Function<Fix, String> cells) {
        return plain.table(
                name, rule, "id," + header + ",lat,lon", fix -> fix.id() + "," + cells.apply(fix) + "," + fix.place());
    }
}
