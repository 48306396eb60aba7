/** The command line. Its commands, flags and output are the interface; these classes are not. */
package org.missive.cli.internal;
