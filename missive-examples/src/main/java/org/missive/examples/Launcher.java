package org.missive.examples;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.missive.core.BadInputException;

/** What the programs share: exit status 2 for bad input, with its cause and the usage, and the writing of pictures. */
final class Launcher {
    private Launcher() {}

    /** A program that prints its results. */
    interface Program {
        void run(List<String> arguments, PrintStream out) throws IOException;
    }

    static void launch(Program program, String usage, String[] arguments) {
        int status = status(program, usage, List.of(arguments), System.out, System.err);
        if (status != 0) {
            System.exit(status);
        }
    }

    static int status(Program program, String usage, List<String> arguments, PrintStream out, PrintStream err) {
        try {
            program.run(arguments, out);
            return 0;
        } catch (BadInputException | InvalidPathException bad) {
            err.println(bad.getMessage());
        } catch (IOException failed) {
            err.println("the picture could not be written: " + failed.getMessage());
        }
        err.println("usage: " + usage);
        return 2;
    }

    static void requireCount(List<String> arguments, Integer... allowed) {
        if (!List.of(allowed).contains(arguments.size())) {
            throw new BadInputException("the arguments", "their number, " + arguments.size() + ", is wrong");
        }
    }

    static double number(String text, String name) {
        if (!text.matches("\\d{1,9}(\\.\\d+)?")) {
            throw new BadInputException(name, "it must be a number from 0, not \"" + text + "\"");
        }
        return Double.parseDouble(text);
    }

    static int count(String text, String name) {
        if (!text.matches("[1-9]\\d{0,3}")) {
            throw new BadInputException(name, "it must be a whole number from 1 to 9999, not \"" + text + "\"");
        }
        return Integer.parseInt(text);
    }

    /** A place for a picture, checked before any long work. */
    static Path output(String name) {
        Path file = Path.of(name);
        Path folder = file.toAbsolutePath().getParent();
        if (!name.matches("(?i).*\\.(png|tiff?)")) {
            throw new BadInputException(name, "a picture's name must end in .png or .tiff");
        }
        if (folder == null || !Files.isDirectory(folder)) {
            throw new BadInputException(name, "its folder does not exist; create it first");
        }
        return file;
    }

    static void write(BufferedImage image, Path file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, file.toString().matches("(?i).*\\.png") ? "png" : "tiff", bytes);
        Files.write(file, bytes.toByteArray());
    }
}
