package org.missive.regression.internal.family;

import java.util.List;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.GaussianLocationScale;
import org.missive.core.internal.density.GaussianResponse;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.math.Randomness;
import org.missive.regression.Link;

/** The normal family. */
record GaussianFamily() implements ResponseFamily {
    @Override
    public String name() {
        return "gaussian";
    }

    @Override
    public List<Link> links() {
        return List.of(Link.IDENTITY);
    }

    @Override
    public ResponseSupport support() {
        return ResponseSupport.REAL;
    }

    @Override
    public List<DistributionParameter> parameters() {
        return List.of(DistributionParameter.SIGMA);
    }

    @Override
    public Density density(Link link, double[] parameters) {
        return new GaussianResponse(parameters[0]);
    }

    @Override
    public boolean isNormal() {
        return true;
    }

    @Override
    public JointDensity closedForm() {
        return new GaussianLocationScale();
    }

    @Override
    public double simulate(Density density, double predictor, double trials, Randomness random) {
        return predictor + density.scale() * random.normal();
    }
}
