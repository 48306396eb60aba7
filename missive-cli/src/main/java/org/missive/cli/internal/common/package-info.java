/** What all commands share: the streams, reading tables, and writing CSV and reports. */
package org.missive.cli.internal.common;
