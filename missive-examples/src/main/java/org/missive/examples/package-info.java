/** Programs that use only Missive's exported API. */
@NullMarked
package org.missive.examples;

import org.jspecify.annotations.NullMarked;
