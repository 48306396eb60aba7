package org.missive.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.missive.core.BadInputException;

/** The kinds of file that hold a table. They are told by their first bytes, whatever the file is called. */
enum Format {
    TEXT,
    WORKBOOK,
    PARQUET;

    private static final String UNPACK = "; unpack it, or compress it with gzip";
    private static final String EXPORT = "; export it as CSV";

    /** The starts of files that are often mistaken for tables, as ISO 8859-1, and what to say about each. */
    private static final String[][] OTHERS = {
        {
            "\u00D0\u00CF\u0011\u00E0",
            "an old .xls workbook, or one with a password; save it as .xlsx or CSV, without one"
        },
        {"BZh91AY", "compressed with bzip2" + UNPACK},
        {"\u00FD7zXZ", "compressed with xz" + UNPACK},
        {"(\u00B5/\u00FD", "compressed with zstd" + UNPACK},
        {"X\n\0\0\0", "an R object; save it with write.csv"},
        {"RDX3\n", "an R workspace; save the table with write.csv"},
        {"$FL2", "an SPSS file" + EXPORT},
        {"<stata_d", "a Stata file" + EXPORT},
        {"ARROW1", "an Arrow file; save it as Parquet or CSV"},
        {"%PDF-", "a PDF document" + EXPORT},
        {"{\"", "JSON" + EXPORT},
        {"[{", "JSON" + EXPORT},
        {"<!DOCTYP", "a web page; download the file itself"},
        {"<!doctyp", "a web page; download the file itself"},
        {"<?xml", "XML" + EXPORT}
    };

    static Format of(Source source) throws IOException {
        String start;
        try (InputStream stream = source.openUnpacked()) {
            start = new String(stream.readNBytes(8), StandardCharsets.ISO_8859_1);
        }
        for (String[] other : OTHERS) {
            if (start.startsWith(other[0])) {
                throw new BadInputException(source.name(), "this is " + other[1]);
            }
        }
        // PAR1 is also the name of a gene, but in Parquet a page header or the footer follows it.
        return start.startsWith("PK\u0003\u0004") ? WORKBOOK : start.startsWith("PAR1\u0015") ? PARQUET : TEXT;
    }
}
