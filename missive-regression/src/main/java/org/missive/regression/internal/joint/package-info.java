/** Models with several parts: more responses, a noise level, serial errors, missing predictors and pairs of classes. */
@NullMarked
package org.missive.regression.internal.joint;

import org.jspecify.annotations.NullMarked;
