package org.lodestream.avro;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.function.Supplier;

/** Marks a list in a state whose items are of several plain classes. It is stored as an array of their union, which may grow. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface ListOf {
    /** Needs a public constructor with no arguments. */
    Class<? extends Supplier<List<Class<?>>>> value();
}
