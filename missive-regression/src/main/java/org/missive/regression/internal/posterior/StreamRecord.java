package org.missive.regression.internal.posterior;

import java.util.List;

/**
 * What a fit that was built up from batches knows beyond its rows' sums.
 *
 * @param integrated whether the variance parameters are integrated out, rather than fitted by mean field
 * @param weight the number of rows, less what has been forgotten
 * @param logJacobian what takes the log evidence from standardized responses to the responses themselves
 * @param familyMessages the rows' messages to the family's parameters, as shifts and precisions
 * @param shapeProfile the log likelihood of each such parameter on a grid, for the rows that those leave out
 * @param notes the warnings of the first fit, which still hold
 */
public record StreamRecord(
        boolean integrated,
        double weight,
        double logJacobian,
        double[] familyMessages,
        double[] shapeProfile,
        List<String> notes,
        Tally tally,
        Mark mark) {

    /** How many rows lay beyond the first fit's range or were set aside, and how many groups are new. */
    public record Tally(long beyond, long setAside, long newGroups) {
        public static final Tally NONE = new Tally(0, 0, 0);

        public Tally plus(Tally more) {
            return new Tally(beyond + more.beyond, setAside + more.setAside, newGroups + more.newGroups);
        }
    }

    /**
     * How far an input has been taken in.
     *
     * @param rows its rows so far, well formed or not
     * @param wellFormed those that could be read
     * @param digest a digest of these, by which the same input is recognized
     * @param setAsideBytes the length that the file of rows set aside then had
     */
    public record Mark(long rows, long wellFormed, long digest, long setAsideBytes) {
        public static final Mark START = new Mark(0, 0, 0, 0);
    }
}
