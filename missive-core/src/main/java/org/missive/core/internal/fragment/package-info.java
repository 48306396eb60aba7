/** The factors of regression models, one to a file, after Wand (2017), "Fast approximate inference for arbitrarily large semiparametric regression models via message passing". */
@NullMarked
package org.missive.core.internal.fragment;

import org.jspecify.annotations.NullMarked;
