import org.sunflow.SunflowAPI;
import org.sunflow.core.Display;
import org.sunflow.image.Color;
import org.sunflow.math.Matrix4;
import org.sunflow.math.Point3;
import org.sunflow.math.Vector3;
import org.sunflow.system.UI;
import org.sunflow.system.ui.SilentInterface;

/** Four threads trace rays through a Cornell box with a row of spheres, mirrors and matt ones in turn. */
final class SunflowDriver {
    private static final int BUCKET_PIXELS = 16;
    private static final float HALF_WIDTH = 200;

    /** Adds up the picture's light, and keeps no pixel. */
    private static final class LightMeter implements Display {
        long pixels;
        long light;

        @Override
        public synchronized void imageUpdate(int x, int y, int width, int height, Color[] colors, float[] alpha) {
            pixels += colors.length;
            for (Color color : colors) {
                light += (long) (256 * color.getLuminance());
            }
        }

        @Override
        public void imageBegin(int width, int height, int bucketSize) {}

        @Override
        public void imagePrepare(int x, int y, int width, int height, int thread) {}

        @Override
        public void imageFill(int x, int y, int width, int height, Color color, float alpha) {}

        @Override
        public void imageEnd() {}
    }

    private SunflowDriver() {}

    private static SunflowAPI scene(int spheres) {
        SunflowAPI scene = new SunflowAPI();
        scene.parameter("transform", Matrix4.lookAt(new Point3(0, 0, -600), new Point3(0, 0, 0), new Vector3(0, 1, 0)));
        scene.parameter("fov", 45f);
        scene.camera("camera", "pinhole");

        scene.parameter("corner0", new Point3(-HALF_WIDTH, -HALF_WIDTH, -700));
        scene.parameter("corner1", new Point3(HALF_WIDTH, HALF_WIDTH, HALF_WIDTH));
        scene.parameter("samples", 4);
        scene.light("box", "cornell_box");
        scene.parameter("center", new Point3(0, 150, -100));
        scene.parameter("power", null, 1e6f, 1e6f, 1e6f);
        scene.light("lamp", "point");

        scene.shader("mirror", "mirror");
        scene.shader("matt", "diffuse");
        scene.geometry("sphere", "sphere");
        float room = 2 * HALF_WIDTH / spheres;
        for (int i = 0; i < spheres; i++) {
            Matrix4 place = Matrix4.translation((i + 0.5f) * room - HALF_WIDTH, -120, 0);
            scene.parameter("transform", place.multiply(Matrix4.scale(0.35f * room)));
            scene.parameter("shaders", i % 2 == 0 ? "mirror" : "matt");
            scene.instance("sphere " + i, "sphere");
        }
        return scene;
    }

    private static long render(SunflowAPI scene, int side) {
        scene.parameter("camera", "camera");
        scene.parameter("threads", Suite.THREADS);
        scene.parameter("threads.lowPriority", false);
        scene.parameter("resolutionX", side);
        scene.parameter("resolutionY", side);
        scene.parameter("aa.min", 0);
        scene.parameter("aa.max", 0);
        scene.parameter("bucket.size", BUCKET_PIXELS);
        scene.options(SunflowAPI.DEFAULT_OPTIONS);
        LightMeter meter = new LightMeter();
        scene.render(SunflowAPI.DEFAULT_OPTIONS, meter);
        Suite.insist(meter.pixels == (long) side * side && meter.light > 0, "the picture is unfinished or black");
        return meter.light;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "SunflowDriver SPHERES PIXELS_A_SIDE");
        UI.set(new SilentInterface());
        SunflowAPI scene = scene(size.data());
        Suite.measure(side -> render(scene, side), 2 * BUCKET_PIXELS, size.work());
    }
}
