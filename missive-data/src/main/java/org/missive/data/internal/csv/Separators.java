package org.missive.data.internal.csv;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.missive.data.ReadOptions;
import org.missive.data.internal.cell.Numerals;

/** Finds the separator: the one that splits the most records into the same number of cells. */
final class Separators {
    /** In a tie the first wins, since commas also stand in text and numbers. */
    static final List<Character> USUAL = List.of('\t', ';', '|', ',');

    private Separators() {}

    static FirstRecords detect(byte[] bytes, int from, int length, ReadOptions options) {
        String text = new String(bytes, from, length - from, StandardCharsets.ISO_8859_1);
        FirstRecords best = null;
        for (char separator : USUAL) {
            if (text.indexOf(separator) >= 0) {
                FirstRecords sample = FirstRecords.of(bytes, from, length, new Dialect(separator, options));
                if (sample.width() > 1 && (best == null || isBetter(sample, best))) {
                    best = sample;
                }
            }
        }
        if (best != null && !splitsDecimals(best)) {
            return best;
        }
        FirstRecords spaced = FirstRecords.of(bytes, from, length, new Dialect(' ', options));
        if (isTable(spaced)) {
            return spaced;
        }
        // A single column. Its cells may have decimal commas.
        FirstRecords single = FirstRecords.of(bytes, from, length, new Dialect(',', options));
        boolean commas = text.indexOf(',') >= 0 && splitsDecimals(single);
        return commas ? FirstRecords.of(bytes, from, length, new Dialect(';', options)) : single;
    }

    private static boolean isBetter(FirstRecords sample, FirstRecords rival) {
        int lead = sample.regular().size() - rival.regular().size();
        return lead == 0 ? numbersInLastRow(sample) > numbersInLastRow(rival) : lead > 0;
    }

    private static long numbersInLastRow(FirstRecords sample) {
        List<FirstRecords.Line> regular = sample.regular();
        return regular.get(regular.size() - 1).cells().stream()
                .filter(Numerals::isNumber)
                .count();
    }

    /** Whether the first line has no comma and every other comma stands between the digits of an unquoted number. */
    private static boolean splitsDecimals(FirstRecords sample) {
        List<FirstRecords.Line> lines = sample.lines();
        if (sample.dialect().separator() != ','
                || lines.size() < 2
                || lines.get(0).width() != 1) {
            return false;
        }
        boolean split = false;
        for (FirstRecords.Line line : lines) {
            if (line.width() > 1) {
                split = true;
                for (String word : String.join(",", line.cells()).split(" +", -1)) {
                    if (word.contains(",") && !Numerals.isNumber(word)) {
                        return false;
                    }
                }
            }
        }
        return split;
    }

    /** Whether spaces separate columns, rather than the words of one column. */
    private static boolean isTable(FirstRecords spaced) {
        List<FirstRecords.Line> regular = spaced.regular();
        if (spaced.width() < 2
                || regular.isEmpty()
                || 2 * regular.size() < spaced.lines().size()) {
            return false;
        }
        FirstRecords.Line first = regular.get(0);
        boolean hasNumbers = numbersInLastRow(spaced) > 0;
        return first.quoted()
                || (hasNumbers
                        && (spaced.lines().get(0).width() > 1
                                || first.cells().stream().noneMatch(Numerals::isNumber)));
    }
}
