/** Networks of discrete variables: tables, sum-product, junction trees and loopy propagation. */
package org.missive.core.internal.discrete;
