/** The command for dynamical models. */
package org.missive.cli.internal.track;
