/** What all commands share: the streams, reading tables, and writing CSV and reports. */
@NullMarked
package org.missive.cli.internal.common;

import org.jspecify.annotations.NullMarked;
