#include <inttypes.h>

#include "models/support/message.h"
#include "sim/cli/reference_run.h"
#include "sim/config/load.h"
#include "sim/config/print.h"

static enum exit_status config_main(const struct options *options)
{
    if (options->reference) {
        if (options->operand || options->setting_count > 0) {
            complain("--reference describes the keys themselves, and takes no config or --set");
            return STATUS_BAD_INPUT;
        }
        config_print_reference(stdout);
        return STATUS_DONE;
    }
    struct config_request request = {
        .path = options->operand,
        .settings = options->settings,
        .setting_count = options->setting_count,
        .is_for_any_run = true,
    };
    struct draft draft;
    struct config config;
    struct source_images images = {0};
    if (!config_load_draft(&request, &draft, &config, stderr) ||
        (draft.heap_multiple.thousandths && !source_images_get(&draft, &config, &images)))
        return STATUS_BAD_INPUT;
    enum exit_status status = resolve_heap_multiple(&draft, NULL, &images, &config);
    if (status != STATUS_DONE)
        return status;
    if (draft.heap_multiple.thousandths)
        printf("# heap.size is %s this workload's live size of %" PRIu64 " bytes.\n",
               multiple_text(draft.heap_multiple.thousandths).text, draft.heap_multiple.live_bytes);
    config_print_yaml(stdout, &config, &draft);
    return STATUS_DONE;
}

const struct subcommand config_subcommand = {
    .name = "config",
    .operand = "[CONFIG.yaml]",
    .summary = "print every key with its resolved value, as YAML that runs",
    .example = "mxsim config maxwell --set machine.cores=16",
    .options = OPTION_SET | OPTION_REFERENCE,
    .main = config_main,
};
