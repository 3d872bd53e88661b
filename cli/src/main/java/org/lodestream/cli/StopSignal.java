package org.lodestream.cli;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Catches Ctrl-C and SIGTERM. A shutdown hook would not do: Flink's own hooks run at the same time, and delete the
 * files that the savepoint needs. The JDK's only way is {@code sun.misc.Signal}, which javac warns about by name.
 */
final class StopSignal {
    private StopSignal() {}

    /** Completes at the first signal. A second one ends the process at once. */
    static CompletableFuture<?> watch() throws ReflectiveOperationException {
        CompletableFuture<Boolean> asked = new CompletableFuture<>();
        Class<?> signal = Class.forName("sun.misc.Signal");
        Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
        Object handler = Proxy.newProxyInstance(
                StopSignal.class.getClassLoader(), new Class<?>[] {handlerType}, (self, method, arguments) -> {
                    if (!asked.complete(true)) {
                        Runtime.getRuntime().halt(1);
                    }
                    return null;
                });
        for (String name : List.of("INT", "TERM")) {
            signal.getMethod("handle", signal, handlerType)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
        }
        return asked;
    }
}
