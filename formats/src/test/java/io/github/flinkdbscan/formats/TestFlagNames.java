package io.github.flinkdbscan.formats;

import io.github.flinkdbscan.formats.option.OptionNames;
import io.github.flinkdbscan.formats.option.ReadOption;
import java.util.Locale;

/** Names the options as {@link Choices} takes them. */
public final class TestFlagNames implements OptionNames {
    @Override
    public String of(ReadOption option) {
        return "--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
