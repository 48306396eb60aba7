package org.missive.models.internal.program;

/** The name of an array or of a loop's counter, with its number among a program's symbols. */
public record Symbol(int id, String name) {}
