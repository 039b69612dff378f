package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.option.OptionNames;
import io.github.flinkdbscan.formats.option.ReadOption;
import java.util.Locale;

/** Makes the messages about the input name the command's flags. */
public final class FlagNames implements OptionNames {
    @Override
    public String of(ReadOption option) {
        return "--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
