/** Differentiates and adds polynomials that are immutable lists, so that nearly every step allocates. */
final class Polynomials extends Twin {
    private static final int DEGREE = 12;

    private static final class Term {
        final int power;
        final long factor;
        final Term rest;

        Term(int power, long factor, Term rest) {
            this.power = power;
            this.factor = factor;
            this.rest = rest;
        }
    }

    /** Its terms come in the opposite order. */
    private static Term derivative(Term terms) {
        Term result = null;
        for (Term term = terms; term != null; term = term.rest) {
            if (term.power > 0) {
                result = new Term(term.power - 1, term.factor * term.power, result);
            }
        }
        return result;
    }

    private static Term sum(Term first, Term second) {
        Term result = null;
        for (Term a = first, b = second; a != null && b != null; a = a.rest, b = b.rest) {
            result = new Term(a.power, a.factor + b.factor, result);
        }
        return result;
    }

    @Override
    long run(int rounds) {
        long answer = 0;
        for (int round = 0; round < rounds; round++) {
            Term terms = null;
            for (int power = 0; power <= DEGREE; power++) {
                terms = new Term(power, round + power, terms);
            }
            for (int degree = DEGREE; degree > 0; degree--) {
                Term slope = derivative(terms);
                terms = sum(slope, slope);
            }
            answer = answer * 31 + terms.factor;
        }
        return answer;
    }
}
