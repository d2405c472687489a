import { X } from "lucide-preact";
import { IconButton } from "../ui/controls";
import { Message } from "../ui/Message";
import { dismiss, type Notice, notices } from "../ui/notices";

function act(notice: Notice): void {
  notice.action?.run();
  dismiss(notice);
}

export function Notices() {
  return (
    <div role="alert" class="notices">
      {notices.value.map((notice) => (
        <div key={notice} class="notice line">
          <p class="grow">
            {notice.text} <Message text={notice.reason ?? ""} />
          </p>
          {notice.action && (
            <button type="button" class="link" onClick={() => act(notice)}>
              {notice.action.label}
            </button>
          )}
          <IconButton label="Dismiss" onClick={() => dismiss(notice)}>
            <X />
          </IconButton>
        </div>
      ))}
    </div>
  );
}
