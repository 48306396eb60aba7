package org.missive.cli.internal.general;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.core.BadInputException;
import org.missive.data.internal.Frame;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.PcaClassifier;
import org.missive.models.latent.PrincipalComponents;
import org.missive.models.latent.Samples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** missive pca. */
@Command(name = "pca", sortOptions = false, description = "Fit Bayesian PCA, a mixture of it, or one for each class.")
public final class PcaCommand extends LatentCommand {
    @Option(names = "--dimensions", paramLabel = "N", description = "The most dimensions (default 10).")
    @Nullable
    Integer mostDimensions;

    @Option(names = "--components", paramLabel = "N", description = "The most components of a mixture (default 1).")
    int components = 1;

    @Option(names = "--maximum-likelihood", description = "Fit probabilistic PCA of exactly that many dimensions.")
    boolean likelihood;

    @Option(
            names = "--by",
            paramLabel = "COL",
            description = "Fit a model to each class in this column, to classify rows.")
    @Nullable
    String classes;

    public PcaCommand(Console console) {
        super(console);
    }

    @Override
    @Nullable
    String reserved() {
        return classes;
    }

    @Override
    LatentModel fit(Samples samples, @Nullable Frame table, InferOptions options) {
        if (likelihood && (components != 1 || classes != null)) {
            throw new BadInputException("--maximum-likelihood", "it fits one model; leave out --components and --by");
        }
        if (likelihood && mostDimensions == null) {
            throw new BadInputException(
                    "--maximum-likelihood", "it does not choose the dimension; give it with --dimensions");
        }
        int dimensions = dimensions();
        if (classes == null) {
            return likelihood
                    ? PrincipalComponents.probabilistic(samples, dimensions, options)
                    : PrincipalComponents.mixture(samples, components, dimensions, options);
        }
        if (table == null) {
            throw new BadInputException("--by", "an image has no classes; leave it out");
        }
        return PcaClassifier.fit(samples, Samples.ofSymbols(table, classes), components, dimensions, options);
    }

    private int dimensions() {
        return mostDimensions == null ? 10 : mostDimensions;
    }

    @Override
    List<String> limitsReached(LatentModel model) {
        List<String> reached = new ArrayList<>();
        if (!likelihood && model instanceof PrincipalComponents pca) {
            int found = pca.weights().length;
            if (found > 1 && found == components) {
                reached.add("--components");
            }
            if (dimensions() < model.training().columns().size() - 1
                    && IntStream.range(0, found).anyMatch(k -> pca.loadings(k).length == dimensions())) {
                reached.add("--dimensions");
            }
        }
        return reached;
    }
}
