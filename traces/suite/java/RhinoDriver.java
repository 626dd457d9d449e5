import org.mozilla.javascript.Context;
import org.mozilla.javascript.Function;
import org.mozilla.javascript.Scriptable;

/** A JavaScript program sends batches of objects through JSON, filters and sorts them, and keeps the newest. */
final class RhinoDriver {
    private static final String PROGRAM = """
            var kept = [], done = 0;

            function run(batches) {
                var letters = 0;
                for (var end = done + batches; done < end; done++) {
                    var rows = [];
                    for (var i = 0; i < 50; i++)
                        rows.push({id: i, name: 'n' + (i * 7919 + done) % 1000, tags: [i % 3, i % 5]});
                    rows = JSON.parse(JSON.stringify(rows))
                        .filter(function (row) { return row.id % 4; })
                        .sort(function (a, b) { return a.name < b.name ? -1 : a.name > b.name ? 1 : 0; });
                    letters += rows.map(function (row) { return row.name.toUpperCase(); }).join(',').length;
                    kept[done % window] = rows;
                }
                return letters;
            }
            """;

    private RhinoDriver() {}

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "RhinoDriver BATCHES_KEPT BATCHES");
        Context context = Context.enter();
        Scriptable scope = context.initStandardObjects();
        scope.put("window", scope, size.data());
        context.evaluateString(scope, PROGRAM, "program", 1, null);
        Function run = (Function) scope.get("run", scope);
        Suite.measure(
                batches -> (long) Context.toNumber(run.call(context, scope, scope, new Object[] {batches})),
                size.data(),
                size.work());
    }
}
