package org.missive.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 90, Cholesky.NATIVE_ORDER + 3})
    void invertsAnAutoregressiveCovariance(int order) {
        double[] matrix = new double[order * order];
        Arrays.setAll(matrix, k -> Math.pow(0.6, Math.abs(k / order - k % order)));
        Cholesky factor = Cholesky.of(matrix);
        assertThat(factor.logDeterminant()).isCloseTo((order - 1) * Math.log(0.64), within(1e-9));
        assertThat(Matrices.product(matrix, factor.inverse())).containsExactly(Matrices.identity(order), within(1e-12));
        double[] b = new Random(1).doubles(order).toArray();
        assertThat(Matrices.apply(matrix, factor.solve(b))).containsExactly(b, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, Cholesky.NATIVE_ORDER})
    void refusesAnIndefiniteMatrix(int order) {
        double[] matrix = Matrices.identity(order);
        matrix[matrix.length - 1] = -1;
        assertThatThrownBy(() -> Cholesky.of(matrix)).isInstanceOf(NotPositiveDefiniteException.class);
    }
}
