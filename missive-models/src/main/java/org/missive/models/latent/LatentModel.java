package org.missive.models.latent;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.models.internal.latent.Gaussians;
import org.missive.models.internal.latent.LatentFile;

/** A fitted latent-variable model. It is immutable, and treats new rows with its parameters at their posterior means. Unless the options of a fit set a tolerance, it is one that suits the size of the data. */
public sealed interface LatentModel
        permits GaussianMixture, PrincipalComponents, IndependentComponents, HiddenMarkov, PcaClassifier {
    /** Returns what was found, in a few words. */
    String description();

    /** Returns how it was fitted. */
    Training training();

    /** Returns the parameters. */
    List<Parameters> parameters();

    /** Returns named columns of results, with a value for each row. Components, states and classes count from 1.
     * The samples must have the model's columns, in any order; where either's are unnamed they are matched by place. */
    Map<String, double[]> apply(Samples samples);

    /** Saves the model in one step, or not at all. */
    void save(Path file);

    /**
     * Opens a saved model of any kind.
     *
     * @throws BadInputException if the file is not one, or is damaged
     */
    static LatentModel load(Path file) {
        return LatentFile.read(file, json -> switch (json.text("kind")) {
            case "mixture" -> new GaussianMixture(Training.read(json), Gaussians.read(json.object("components")));
            case "pca" -> PrincipalComponents.read(json);
            case "ica" -> new IndependentComponents(PrincipalComponents.read(json));
            case "hmm" -> HiddenMarkov.read(json);
            case "classifier" -> PcaClassifier.read(json);
            default -> throw new IllegalArgumentException("its kind is unknown");
        });
    }
}
