/** Step lengths and finite differences, for every loop and optimizer. */
package org.missive.core.internal.numerics;
