package org.missive.core.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTableTest {
    @Test
    void controlCharactersInANameAreSpeltOut() {
        TextTable table = new TextTable("", "mean");
        table.add("two\nlines\u001b[31m", "1.5");
        assertThat(table.toString().lines()).last().isEqualTo("two\\nlines\\x1b[31m   1.5");
    }
}
