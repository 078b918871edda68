package bmsc

import (
	"slices"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/mbms"
	"github.com/tollgate/tollgate/internal/store"
)

// recipientsPerReport keeps an ACR within the 64 KiB that peers commonly take.
const recipientsPerReport = 1500

func (b *bearer) recipientKey(i int) []byte {
	return slices.Concat(b.serial.Key(), store.Serial(i).Key())
}

// listRecipient keeps a number for the provider's next ACR, and sends one when there are enough to fill it.
func (b *bearer) listRecipient(tx *engine.Tx, number string) {
	if number == "" || b.provider.id == "" || !b.bmsc.Recipients {
		return
	}
	tx.Put(store.Recipients, b.recipientKey(len(b.recipients)), []byte(number))
	if b.recipients = append(b.recipients, number); len(b.recipients) >= recipientsPerReport {
		b.provider.interim(tx, b.read(tx.Now), mbms.Condition{})
	}
}

func (b *bearer) takeRecipients(tx *engine.Tx) (list []string) {
	for i := range b.recipients {
		tx.Delete(store.Recipients, b.recipientKey(i))
	}
	list, b.recipients = b.recipients, nil
	return list
}
