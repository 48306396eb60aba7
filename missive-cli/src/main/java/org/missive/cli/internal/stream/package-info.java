/** The commands that add rows to a fit. */
package org.missive.cli.internal.stream;
