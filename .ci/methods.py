"""Compares fits with published figures. The argument is the folder of data sets."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

DATA = Path(sys.argv[1])
failures = []


def fit(data, formula, options):
    words = ["./missive", "fit", data, formula, "--json", *options.split()]
    return json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)


def column(result, member):
    return [parameter[member] for parameter in result["parameters"]]


def require(name, holds, detail=""):
    print("ok    " if holds else "FAILED", name, detail)
    if not holds:
        failures.append(name)


def compare(name, found, wanted, tolerance):
    gap = max(abs(a - b) for a, b in zip(found, wanted, strict=True))
    require(name, gap <= tolerance, f"(off by {gap:.2g}, allowed {tolerance})")


def immunization():
    """Hall, Johnstone, Ormerod, Wand and Yu (2020), Table 2, with the variance rows on the predictor's own scale."""
    result = fit(
        DATA / "guImmun.csv",
        'immun ~ pcInd81 + kid2p + I(momEd == "S") + I(husEd == "S") + momWork + rural + (1 + pcInd81 | mom)',
        "--family binomial --link probit --method ml --rule ep",
    )
    estimates = column(result, "mean")
    compare("guImmun coefficients", estimates[:7], [-0.3373, -0.7663, 0.9291, 0.0653, 0.0523, 0.2591, -0.5345], 1e-3)
    compare("guImmun covariance", estimates[7:], [1.5509, 2.6456, -0.7865], 1e-3)
    lower = [-0.6719, -1.0786, 0.7017, -0.4090, -0.3388, 0.0530, -0.7894, 1.1729, 1.5845, -0.9489]
    compare("guImmun intervals", column(result, "lower"), lower, 3e-3)
    compare("guImmun likelihood", [result["logEvidence"]], [-1349.098], 2e-3)


def toenail():
    """The model of Ormerod and Wand (2012), against an independent maximization of their bound."""
    result = fit(
        DATA / "toenail.csv",
        'I(outcome == "moderate or severe") ~ treatment * time + (1 | patientID)',
        "--family binomial --method ml --rule gva",
    )
    compare("toenail estimates", column(result, "mean"), [-1.4344, -0.1341, -0.3773, -0.1303, 3.525], 1e-3)
    compare("toenail errors", column(result, "sd"), [0.3858, 0.5261, 0.0426, 0.0649, 0.305], 1e-3)
    require("toenail is called skewed", any("skewed" in warning for warning in result["warnings"]))


def union():
    """Hui, You, Shang and Müller (2019). Their stopping rule and simulated errors each leave about 0.01."""
    smooths = " + ".join(f's({name}, bs="ps", k=11, order=1)' for name in ["age", "wage", "years.educ"])
    result = fit(
        DATA / "trade.union.csv",
        "union.member ~ female + I(race == 3) + south + " + smooths,
        "--family binomial --method ml --rule jensen",
    )
    compare("union coefficients", column(result, "mean")[1:], [-0.700, -0.724, -0.498], 0.01)
    compare("union errors", column(result, "sd")[1:], [0.263, 0.297, 0.294], 0.01)
    penalties = [smooth["lambda"] / wanted for smooth, wanted in zip(result["diagnostics"], [60.6, 0.56, 9.9])]
    compare("union penalties, as ratios", penalties, [1, 1, 1], 0.02)
    age, wage, education = (test["p"] for test in result["diagnostics"])
    require("union smooth tests", wage < 0.01 and min(age, education) > 0.4, f"({age:.2f}, {wage:.2g}, {education:.2f})")


def ragweed():
    """The model of Murru and Wand (2025), against an independent run on their grid of 100 shapes."""
    result = fit(
        DATA / "ragweed.csv",
        "pollenCount ~ temperatureResidual + rain + windSpeed + factor(year) + s(dayInSeason, by=factor(year), k=19)",
        "--family negbinomial --method vmp --rule polya-gamma --priors diffuse",
    )
    compare("ragweed shape", [column(result, "mean")[-1], column(result, "sd")[-1]], [3.45, 0.43], 0.05)
    compare("ragweed coefficients", column(result, "mean")[1:4], [0.050, 0.60, 0.101], 0.005)


def lectures():
    """lme4's InstEval, against lmer with tight tolerances. The figures are ratios."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "InstEval.csv"
        export = "write.csv(lme4::InstEval, commandArgs(TRUE), row.names = FALSE)"
        subprocess.run(["Rscript", "-e", export, table], check=True)
        result = fit(table, "y ~ service + (1 | s) + (1 | d) + (1 | dept)", "--method reml")
    wanted = [3.282588, -0.0926417, 0.325573, 0.514996, 0.0831372, 1.177497, 0.0293457, 0.0133892]
    found = column(result, "mean") + column(result, "sd")[:2]
    compare("InstEval", [a / b for a, b in zip(found, wanted)], [1] * len(wanted), 1e-4)


for check in [immunization, toenail, ragweed, lectures, union]:
    check()
sys.exit(1 if failures else 0)
