package org.missive.models.latent;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.missive.core.BadInputException;
import org.missive.data.internal.Source;

/** Reads an image as grey levels. */
public final class Picture {
    private Picture() {}

    /**
     * Returns the rows of a PNG, TIFF, JPEG, GIF or BMP file, in the file's own units. Colours are averaged.
     *
     * @throws BadInputException if the file is none of these
     */
    public static double[][] read(Path file) {
        byte[] bytes;
        try (InputStream stream = Source.of(file).opener().open()) {
            bytes = stream.readAllBytes();
        } catch (IOException failed) {
            throw Source.unreadable(file.toString(), failed);
        }
        BufferedImage image;
        try {
            image = ImageIO.read(new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes)));
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException broken) {
            throw new BadInputException(
                    file.toString(), "the image is damaged or of an unusual kind; save it again as PNG", broken);
        }
        if (image == null) {
            throw new BadInputException(file.toString(), "this is not an image; give a PNG or TIFF file");
        }
        double[][] rows = new double[image.getHeight()][image.getWidth()];
        for (int y = 0; y < rows.length; y++) {
            int row = y;
            Arrays.setAll(rows[y], x -> grey(image, x, row));
        }
        return rows;
    }

    private static double grey(BufferedImage image, int x, int y) {
        if (image.getColorModel() instanceof IndexColorModel) {
            int colour = image.getRGB(x, y);
            return ((colour >> 16 & 255) + (colour >> 8 & 255) + (colour & 255)) / 3.0;
        }
        int bands = image.getColorModel().getNumColorComponents();
        double sum = 0;
        for (int band = 0; band < bands; band++) {
            sum += image.getRaster().getSampleDouble(x, y, band);
        }
        return sum / bands;
    }
}
