package org.missive.cli.internal.general;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.data.internal.Frame;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.IndependentComponents;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Samples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** missive ica. */
@Command(name = "ica", sortOptions = false, description = "Separate independent sources, and find how many there are.")
public final class IcaCommand extends LatentCommand {
    @Option(names = "--sources", paramLabel = "N", description = "The most sources (default 10).")
    int sources = 10;

    public IcaCommand(Console console) {
        super(console);
    }

    @Override
    LatentModel fit(Samples samples, @Nullable Frame table, InferOptions options) {
        return IndependentComponents.fit(samples, sources, options);
    }

    @Override
    List<String> limitsReached(LatentModel model) {
        return sources < model.training().columns().size()
                        && ((IndependentComponents) model).signatures().length == sources
                ? List.of("--sources")
                : List.of();
    }
}
