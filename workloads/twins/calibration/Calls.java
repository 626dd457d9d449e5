/** Evaluates a tree of expressions by virtual calls. */
final class Calls extends Twin {
    private static final int DEPTH = 8;

    private abstract static class Expression {
        abstract long value(long x);
    }

    private static final class Constant extends Expression {
        int number;

        @Override
        long value(long x) {
            return number;
        }
    }

    private static final class Variable extends Expression {
        @Override
        long value(long x) {
            return x;
        }
    }

    private abstract static class Operation extends Expression {
        Expression left;
        Expression right;
    }

    private static final class Sum extends Operation {
        @Override
        long value(long x) {
            return left.value(x) + right.value(x);
        }
    }

    private static final class Product extends Operation {
        @Override
        long value(long x) {
            return left.value(x) * right.value(x);
        }
    }

    private static Expression build(long seed, int depth) {
        long random = next(seed);
        boolean heads = below(random, 2) == 0;
        if (depth > 0) {
            Operation operation = heads ? new Sum() : new Product();
            operation.left = build(random, depth - 1);
            operation.right = build(~random, depth - 1);
            return operation;
        }
        if (heads) {
            return new Variable();
        }
        Constant constant = new Constant();
        constant.number = below(next(random), 100);
        return constant;
    }

    @Override
    long run(int rounds) {
        Expression expression = build(1, DEPTH);
        long sum = 0;
        for (int round = 0; round < rounds; round++) {
            sum = sum * 31 + expression.value(round);
        }
        return sum;
    }
}
