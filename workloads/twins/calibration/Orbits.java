/** Floating point: bodies that attract each other in a plane, with a new vector for each result. */
final class Orbits extends Twin {
    private static final int BODIES = 10;
    private static final double STEP = 0.001;

    private static final class Vector {
        final double x;
        final double y;

        Vector(double x, double y) {
            this.x = x;
            this.y = y;
        }
    }

    private static Vector advanced(Vector vector, Vector rate) {
        return new Vector(vector.x + STEP * rate.x, vector.y + STEP * rate.y);
    }

    private static Vector pull(Vector[] places, Vector place) {
        double x = 0;
        double y = 0;
        for (int i = 0; i < BODIES; i++) {
            Vector other = places[i];
            double dx = other.x - place.x;
            double dy = other.y - place.y;
            double strength = 1 / (dx * dx + dy * dy + 0.01);
            x += dx * strength;
            y += dy * strength;
        }
        return new Vector(x, y);
    }

    @Override
    long run(int rounds) {
        Vector[] places = new Vector[BODIES];
        Vector[] speeds = new Vector[BODIES];
        for (int i = 0; i < BODIES; i++) {
            places[i] = new Vector(i, i * i % 7);
            speeds[i] = new Vector(0, 0);
        }
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < BODIES; i++) {
                Vector pull = pull(places, places[i]);
                Vector speed = advanced(speeds[i], pull);
                speeds[i] = speed;
                places[i] = advanced(places[i], speed);
            }
        }
        return Double.doubleToRawLongBits(places[0].x);
    }
}
