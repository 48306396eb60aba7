package org.missive.regression.internal.term;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.Bases;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.penalty.Penalties;
import org.missive.regression.internal.penalty.Penalty;

/**
 * The mixed-model form of a curve: the functions that get model coefficients, each as weights on a basis.
 *
 * @param free the functions that the penalty leaves alone
 */
public record MixedModelForm(Basis basis, List<SparseVector> free, List<SparseVector> penalized, Penalty penalty) {

    /** The form with these functions, written out in full. */
    static MixedModelForm of(Basis basis, List<double[]> free, List<double[]> penalized, Penalty penalty) {
        return new MixedModelForm(
                basis,
                free.stream().map(MixedModelForm::sparse).toList(),
                penalized.stream().map(MixedModelForm::sparse).toList(),
                penalty);
    }

    static SparseVector sparse(double[] dense) {
        int[] used = IntStream.range(0, dense.length).filter(i -> dense[i] != 0).toArray();
        return new SparseVector(
                used, Arrays.stream(used).mapToDouble(i -> dense[i]).toArray());
    }

    /** The number of model coefficients. */
    public int size() {
        return free.size() + penalized.size();
    }

    /** The free functions, then the penalized ones, on a basis whose first column is the given one. */
    public List<SparseVector> columns(int first) {
        return Stream.concat(free.stream(), penalized.stream())
                .map(function -> shifted(function, first))
                .toList();
    }

    /** Weights on the basis, moved to where its first column is the given one. */
    public static SparseVector shifted(SparseVector weights, int first) {
        return new SparseVector(
                Arrays.stream(weights.indices()).map(i -> first + i).toArray(), weights.values());
    }

    JsonObject json() {
        return new JsonObject()
                .put("basis", basis.json())
                .put("free", free.stream().map(MixedModelForm::write).toList())
                .put("penalized", penalized.stream().map(MixedModelForm::write).toList())
                .put("penalty", penalty.json());
    }

    static MixedModelForm read(JsonObject json) {
        return new MixedModelForm(
                Bases.read(json.object("basis")),
                json.objects("free", MixedModelForm::function),
                json.objects("penalized", MixedModelForm::function),
                Penalties.read(json.object("penalty")));
    }

    private static JsonObject write(SparseVector function) {
        return new JsonObject().pack("indices", function.indices()).pack("weights", function.values());
    }

    private static SparseVector function(JsonObject json) {
        return new SparseVector(json.unpackIndices("indices"), json.unpackNumbers("weights"));
    }
}
