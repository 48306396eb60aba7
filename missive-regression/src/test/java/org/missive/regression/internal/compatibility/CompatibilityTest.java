package org.missive.regression.internal.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.likelihood.WorkingCorrelation;
import org.missive.core.internal.prior.AdaptivePenalty;
import org.missive.regression.Method;

class CompatibilityTest {
    @Test
    void theDocsHoldTheTableThatTheFragmentsDeclare() throws IOException {
        assertThat(Files.readString(Path.of("../docs/methods.md")))
                .as("paste this table into docs/methods.md")
                .contains(Compatibility.table());
    }

    @Test
    void aRefusalGivesTheReasonAndTheMethodsThatFit() {
        Compatibility model = new Compatibility(List.of(WorkingCorrelation.TRAITS), List.of(AdaptivePenalty.TRAITS));
        model.require(Method.REML);
        assertThatThrownBy(() -> model.require(Method.GIBBS))
                .hasMessageStartingWith("method gibbs: counts with ar() have a working correlation")
                .hasMessageEndingWith("the methods for this model are auto, reml");
    }
}
