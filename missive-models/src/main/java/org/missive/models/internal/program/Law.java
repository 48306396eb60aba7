package org.missive.models.internal.program;

import static org.missive.models.internal.program.Support.BINARY;
import static org.missive.models.internal.program.Support.COUNT;
import static org.missive.models.internal.program.Support.NOT_NEGATIVE;
import static org.missive.models.internal.program.Support.POSITIVE;
import static org.missive.models.internal.program.Support.PROBABILITY;
import static org.missive.models.internal.program.Support.REAL;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The distributions, with the names and parameters that they have in JAGS. A rank is 0, 1 or 2 for a number, a vector or a matrix. */
public enum Law {
    GAUSSIAN("dnorm", REAL, 0),
    STUDENT("dt", REAL, 0),
    LOGISTIC("dlogis", REAL, 0),
    DOUBLE_EXPONENTIAL("ddexp", REAL, 0),
    LOG_NORMAL("dlnorm", POSITIVE, 0),
    GAMMA("dgamma", NOT_NEGATIVE, 0),
    EXPONENTIAL("dexp", NOT_NEGATIVE, 0),
    CHI_SQUARED("dchisqr", NOT_NEGATIVE, 0),
    WEIBULL("dweib", NOT_NEGATIVE, 0),
    PARETO("dpar", POSITIVE, 0),
    BETA("dbeta", PROBABILITY, 0),
    UNIFORM("dunif", REAL, 0),
    BERNOULLI("dbern", BINARY, 0),
    BINOMIAL("dbin", COUNT, 0),
    POISSON("dpois", COUNT, 0),
    NEGATIVE_BINOMIAL("dnegbin", COUNT, 0),
    CATEGORICAL("dcat", COUNT, 0),
    INTERVAL("dinterval", COUNT, 0),
    MULTINOMIAL("dmulti", COUNT, 1),
    DIRICHLET("ddirch", PROBABILITY, 1),
    VECTOR_GAUSSIAN("dmnorm", REAL, 1),
    WISHART("dwish", REAL, 2);

    /** One parameter of a distribution. */
    public record Parameter(String name, Support support, int rank) {}

    private static final Map<Law, List<Parameter>> PARAMETERS =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(law -> law, Law::listParameters));

    private final String spelling;
    private final Support support;
    private final int rank;

    Law(String spelling, Support support, int rank) {
        this.spelling = spelling;
        this.support = support;
        this.rank = rank;
    }

    public String spelling() {
        return spelling;
    }

    public Support support() {
        return support;
    }

    public int rank() {
        return rank;
    }

    /** Whether the distribution is of one number and has a distribution function, which truncation needs. */
    public boolean truncatable() {
        return rank == 0 && this != CATEGORICAL && this != INTERVAL;
    }

    public List<Parameter> parameters() {
        return Objects.requireNonNull(PARAMETERS.get(this));
    }

    private List<Parameter> listParameters() {
        return switch (this) {
            case GAUSSIAN, LOGISTIC, DOUBLE_EXPONENTIAL, LOG_NORMAL ->
                List.of(number("mean", REAL), number("precision", POSITIVE));
            case STUDENT ->
                List.of(number("mean", REAL), number("precision", POSITIVE), number("degrees of freedom", POSITIVE));
            case GAMMA, WEIBULL -> List.of(number("shape", POSITIVE), number("rate", POSITIVE));
            case EXPONENTIAL -> List.of(number("rate", POSITIVE));
            case CHI_SQUARED -> List.of(number("degrees of freedom", POSITIVE));
            case PARETO -> List.of(number("shape", POSITIVE), number("lower bound", POSITIVE));
            case BETA -> List.of(number("first shape", POSITIVE), number("second shape", POSITIVE));
            case UNIFORM -> List.of(number("lower bound", REAL), number("upper bound", REAL));
            case BERNOULLI -> List.of(number("probability", PROBABILITY));
            case BINOMIAL -> List.of(number("probability", PROBABILITY), number("number of trials", COUNT));
            case POISSON -> List.of(number("mean", NOT_NEGATIVE));
            case NEGATIVE_BINOMIAL -> List.of(number("probability", PROBABILITY), number("size", POSITIVE));
            case CATEGORICAL -> List.of(new Parameter("weights", NOT_NEGATIVE, 1));
            case INTERVAL -> List.of(number("value", REAL), new Parameter("cut points", REAL, 1));
            case MULTINOMIAL -> List.of(new Parameter("weights", NOT_NEGATIVE, 1), number("number of trials", COUNT));
            case DIRICHLET -> List.of(new Parameter("concentrations", POSITIVE, 1));
            case VECTOR_GAUSSIAN -> List.of(new Parameter("mean", REAL, 1), new Parameter("precision", REAL, 2));
            case WISHART -> List.of(new Parameter("rate matrix", REAL, 2), number("degrees of freedom", POSITIVE));
        };
    }

    private static Parameter number(String name, Support support) {
        return new Parameter(name, support, 0);
    }
}
