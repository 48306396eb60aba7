package org.missive.examples;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.models.latent.Picture;

/** Measures the spots of a microarray slide, after chapter 4 of Winn (2003), "Variational Message Passing and its Applications". */
public final class Microarray {
    static final String USAGE = "Microarray SLIDE ROWS COLUMNS PITCH RADIUS OVERLAY.png [GRIDS_DOWN GRIDS_ACROSS]";

    private Microarray() {}

    /** Takes a PNG or TIFF slide and the design of one grid, in pixels. Prints a CSV row for each spot and writes an overlay. */
    public static void main(String[] arguments) {
        Launcher.launch(Microarray::run, USAGE, arguments);
    }

    static void run(List<String> arguments, PrintStream out) throws IOException {
        Launcher.requireCount(arguments, 6, 8);
        SlideLayout design = new SlideLayout(
                Launcher.count(arguments.get(1), "ROWS"),
                Launcher.count(arguments.get(2), "COLUMNS"),
                Launcher.number(arguments.get(3), "PITCH"),
                Launcher.number(arguments.get(4), "RADIUS"),
                arguments.size() > 6 ? Launcher.count(arguments.get(6), "GRIDS_DOWN") : 1,
                arguments.size() > 6 ? Launcher.count(arguments.get(7), "GRIDS_ACROSS") : 1);
        Path slide = Path.of(arguments.get(0));
        Path overlay = Launcher.output(arguments.get(5));
        double[][] pixels = Picture.read(slide);
        if (Files.exists(overlay) && Files.isSameFile(slide, overlay)) {
            throw new BadInputException(overlay.toString(), "the overlay would overwrite the slide; name another file");
        }
        List<Spot> spots = analyse(pixels, design);
        Spot.print(spots, design, out);
        Launcher.write(Overlay.of(pixels, spots), overlay);
    }

    static List<Spot> analyse(double[][] pixels, SlideLayout design) {
        design.checkFits(pixels);
        if (!Arrays.stream(pixels).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new BadInputException("the slide", "some pixels are not numbers; save it with whole grey levels");
        }
        return new GridLocator(pixels, design)
                .locate().stream()
                        .flatMap(map -> new SpotFinder(pixels, design, map).find().stream())
                        .toList();
    }
}
