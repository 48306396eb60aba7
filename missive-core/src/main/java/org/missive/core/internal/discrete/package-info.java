/** Networks of discrete variables: tables, sum-product, junction trees and loopy propagation. */
@NullMarked
package org.missive.core.internal.discrete;

import org.jspecify.annotations.NullMarked;
