package org.missive.models.general;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Source;
import org.missive.models.internal.bugs.BugsFiles;
import org.missive.models.internal.program.NumberArray;

/** Named arrays of numbers for a {@link BugsModel}, with NaN for a missing value. Instances are immutable. */
public final class BugsData {
    private final Map<String, NumberArray> arrays;

    private BugsData(Map<String, NumberArray> arrays) {
        this.arrays = arrays;
    }

    /** Returns data with no arrays. */
    public static BugsData empty() {
        return new BugsData(Map.of());
    }

    /**
     * Reads a JSON object of numbers and nested lists, or the output of R's {@code dump}.
     *
     * @throws BadInputException if the file is neither
     */
    public static BugsData read(Path file) {
        return parse(BugsFiles.text(Source.of(file)), file.toString());
    }

    /** As {@link #read}, from text. */
    public static BugsData parse(String text) {
        return parse(text, "the data");
    }

    /** As {@link #read}, from text that has a name to be used in messages. */
    public static BugsData parse(String text, String name) {
        return new BugsData(BugsFiles.data(name, text));
    }

    /** Returns these data with one number added or replaced. */
    public BugsData with(String name, double value) {
        return with(name, new NumberArray(new int[0], new double[] {value}));
    }

    /** Returns these data with an array added or replaced, its last index changing fastest. With no dimensions it is a vector. */
    public BugsData with(String name, double[] values, int... dimensions) {
        int[] extents = dimensions.length == 0 ? new int[] {values.length} : dimensions.clone();
        if (NumberArray.cells(extents) != values.length
                || Arrays.stream(extents).anyMatch(extent -> extent < 0)) {
            throw new BadInputException(
                    name,
                    "there are " + Words.count(values.length, "value") + " for the dimensions "
                            + Arrays.toString(extents));
        }
        return with(name, new NumberArray(extents, values.clone()));
    }

    private BugsData with(String name, NumberArray array) {
        Map<String, NumberArray> more = new LinkedHashMap<>(arrays);
        more.put(name, array);
        return new BugsData(more);
    }

    Map<String, NumberArray> arrays() {
        return arrays;
    }
}
