package org.missive.cli.internal.general;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.Frame;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.Samples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** missive mixture. */
@Command(name = "mixture", sortOptions = false, description = "Fit a Gaussian mixture that prunes its own components.")
public final class MixtureCommand extends LatentCommand {
    @Option(names = "--components", paramLabel = "N", description = "The most components (default 10).")
    int components = 10;

    @Option(names = "--precision", paramLabel = "FORM", description = "full (default), diagonal or shared.")
    String precision = "full";

    public MixtureCommand(Console console) {
        super(console);
    }

    @Override
    LatentModel fit(Samples samples, @Nullable Frame table, InferOptions options) {
        return GaussianMixture.fit(
                samples,
                components,
                Spelling.parse(GaussianMixture.Precision.class, precision, "--precision"),
                options);
    }

    @Override
    List<String> limitsReached(LatentModel model) {
        return components > 1 && ((GaussianMixture) model).weights().length == components
                ? List.of("--components")
                : List.of();
    }
}
