/** The ways in which one non-Gaussian row becomes a Gaussian message. */
package org.missive.core.internal.rule;
