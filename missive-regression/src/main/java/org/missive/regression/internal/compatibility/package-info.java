/** What goes with what: the one place that refuses a method or a command for a model. */
package org.missive.regression.internal.compatibility;
