package org.missive.core.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTableTest {
    @Test
    void aHugeNumberShowsOnlyTheDigitsThatItHas() {
        assertThat(TextTable.fixed(-1.25e266, 2)).isEqualTo("-1.2500000000000000e266");
    }

    @Test
    void controlCharactersInANameAreSpeltOut() {
        TextTable table = new TextTable("", "mean");
        table.add("two\nlines\u001b[31m", "1.5");
        assertThat(table.toString().lines()).last().isEqualTo("two\\nlines\\x1b[31m   1.5");
    }
}
