/** JSON as a small tree, read and written by Jackson's streaming layer, which starts fast. */
package org.missive.data.internal.json;
