package org.missive.data;

/** The order of the parts of a date that is written in digits, such as 01/02/03. */
public enum DateOrder {
    /** Day, month, year. */
    DMY,
    /** Month, day, year. */
    MDY,
    /** Year, month, day. */
    YMD
}
